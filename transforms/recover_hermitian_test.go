package transforms_test

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/spectrum"
	"github.com/commutant/commutant/stability/sample"
	"github.com/commutant/commutant/transforms"
)

func assertComplexKLT(t *testing.T, r mat.CMatrix, tr *transforms.ComplexTransform, name string) {
	t.Helper()
	u, variances := kit.CMul(tr.Basis()), tr.Variances()
	require.Equal(t, tr.Size(), tr.Len(), name)
	assert.Less(t, kit.CDistance(kit.CMul(u.H(), u), kit.CDiag(slices.Repeat([]float64{1}, tr.Len())...)), 1e-12, name)
	assert.LessOrEqual(t, kit.CDistance(kit.CMul(u.H(), r, u), kit.CDiag(variances...)), 1e-11*kit.CNorm(r), name)
	slices.Reverse(variances)
	assert.True(t, slices.IsSorted(variances), name)
}

func TestRecoverHermitian(t *testing.T) {
	const n = 48
	r, dpss := kit.Chirped(kit.Must(models.Sinc(n, 0.1))), kit.Must(transforms.DPSS(n, 4.8, n)).Basis()
	for width := 1; width <= 2; width++ {
		tr := kit.Must(transforms.RecoverHermitian(r, generators.HermitianBanded(n, width)))
		assertComplexKLT(t, r, tr, "chirp")
		assert.Equal(t, []int{width, n}, []int{tr.Diagnosis().KernelDim, tr.Diagnosis().Parts})
		assert.InDelta(t, 1, kit.CNorm(tr.Generator()), 1e-14)
		u := tr.Basis()
		magnitudes := kit.Fill(n, n, func(i, k int) float64 { return cmplx.Abs(u.At(i, k)) - math.Abs(dpss.At(i, k)) })
		assert.Less(t, kit.Norm(magnitudes), 1e-11)
	}

	random := kit.Rand(1)
	for name, r := range map[string]mat.CMatrix{
		"n=1": kit.CDiag(2), "n=2": kit.CDefinite(random, 2), "white": kit.CDiag(3, 3, 3, 3), "zero": kit.CDiag(0, 0, 0), "diagonal": kit.CDiag(1, 3, 3, 2),
	} {
		n, _ := r.Dims()
		assertComplexKLT(t, r, kit.Must(transforms.RecoverHermitian(r, generators.HermitianTridiagonal(n))), name)
		assertComplexKLT(t, r, kit.Must(transforms.KLTHermitian(r)), name)
	}

	// A reflection leaves two parts, in which R is complex.
	reflection, some := generators.ComplexMatrix(generators.Reflection(9)), kit.CDefinite(random, 9)
	mirrored := kit.CAdd(1, some, 1, kit.CMul(reflection, some, reflection))
	tr := kit.Must(transforms.RecoverHermitian(mirrored, kit.Must(generators.ComplexSpan(reflection, generators.Modulation(9)))))
	assertComplexKLT(t, mirrored, tr, "reflection")
	assert.Equal(t, 2, tr.Diagnosis().Parts)
	assert.Equal(t, spectrum.Approximate, kit.Must(transforms.RecoverHermitian(some, generators.HermitianTridiagonal(9))).Diagnosis().Match)
}

func TestShiftRecoversTheDFT(t *testing.T) {
	for _, n := range []int{8, 31} {
		dft := kit.CFill(n, n, func(j, k int) complex128 {
			return cmplx.Rect(1/math.Sqrt(float64(n)), 2*math.Pi*float64(j*k)/float64(n))
		})
		powers := make([]float64, n)
		for k := range powers {
			powers[k] = float64(n - k)
		}
		r, shift := kit.CMul(dft, kit.CDiag(powers...), dft.H()), generators.ComplexMatrix(generators.Shift(n))
		space := kit.Must(generators.ComplexSpan(shift, generators.ComplexMatrix(generators.Reflection(n)), generators.Modulation(n)))
		for _, tr := range []*transforms.ComplexTransform{kit.Must(transforms.RecoverHermitian(r, space)), kit.Must(transforms.KLTHermitian(r)),
			kit.Must(kit.Must(transforms.DFT(n)).Measure(r)), kit.Must(kit.Must(transforms.FromComplexGenerator(shift)).Measure(r))} {
			assert.Less(t, kit.CDistance(dft, tr.Basis()), 1e-11)
			assert.InDeltaSlice(t, powers, tr.Variances(), 1e-12)
		}
	}
}

func TestComplexForwardAndInverse(t *testing.T) {
	const n = 7
	random := kit.Rand(2)
	x, mean := kit.CGaussian(random, 12, n), kit.CGaussian(random, 1, n)
	r := kit.Must(sample.SecondMomentHermitian(x))
	assert.Less(t, kit.CDistance(r, kit.CAdd(1.0/12, kit.CMul(x.H(), x).T(), 0, r)), 1e-14)
	klt := kit.Must(transforms.KLTHermitian(r))
	assertComplexKLT(t, r, klt, "sample")

	means := kit.CFill(12, n, func(_, j int) complex128 { return mean.At(0, j) })
	assert.Less(t, kit.CDistance(kit.Must(sample.CovarianceHermitian(x)), kit.Must(sample.CovarianceHermitian(kit.CAdd(1, x, 5, means)))), 1e-14)
	for _, whole := range []*transforms.ComplexTransform{klt, kit.Must(transforms.DFT(n)), kit.Must(transforms.FromComplexBasis(klt.Basis()))} {
		tr := kit.Must(kit.Must(whole.WithMean(mean.RawCMatrix().Data)).Truncate(4))
		u := tr.Basis()
		coefficients := kit.CMul(kit.CMul(u.H(), kit.CAdd(1, x, -1, means).T()).T())
		back := kit.CAdd(1, kit.CMul(coefficients, u.T()), 1, means)
		assert.Less(t, kit.CDistance(coefficients, kit.Must(tr.ForwardBatch(nil, x))), 1e-13)
		assert.Less(t, kit.CDistance(back, kit.Must(tr.InverseBatch(mat.NewCDense(12, n, nil), coefficients))), 1e-13)
		signal := tr.Inverse(nil, tr.Forward(nil, x.RawCMatrix().Data[:n]))
		assert.Less(t, kit.CDistance(back.Slice(0, 1, 0, n), mat.NewCDense(1, n, signal)), 1e-13)
		assert.Equal(t, mean.RawCMatrix().Data, tr.Mean())
		assert.Nil(t, whole.Mean())
	}
}

func TestBlockwiseHermitian(t *testing.T) {
	r, eye := kit.CDefinite(kit.Rand(3), 5), kit.CDiag(1, 1, 1, 1, 1)
	blocks := kit.CFill(5, 5, func(i, j int) complex128 { return r.At(i, j) * complex(kit.Indicator(i < 2 == (j < 2)), 0) })
	assertComplexKLT(t, blocks, kit.Must(transforms.BlockwiseHermitian(r, []mat.CMatrix{eye.Slice(0, 5, 0, 2), eye.Slice(0, 5, 2, 5)})), "blocks")
}
