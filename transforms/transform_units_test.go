package transforms_test

import (
	"context"
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	"github.com/commutant/commutant/graphaut"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/stability"
	"github.com/commutant/commutant/stability/sample"
	"github.com/commutant/commutant/transforms"
	"github.com/commutant/commutant/transforms/continuum"
)

// float32Correlation is 0.9^|i−j|, scaled to a covariance and back in float32.
func float32Correlation(i, j int) float64 {
	di, dj := 1+float32(0.37*float32(i)), 1+float32(0.37*float32(j))
	return float64(float32(math.Pow(0.9, math.Abs(float64(i-j)))) * (di * dj) / di / dj)
}

func TestTrianglesMayDifferAsInFloat32(t *testing.T) {
	ctx, r := context.Background(), kit.Fill(8, 8, float32Correlation)
	assert.Greater(t, kit.Distance(r, r.T()), 2e-8)
	banded := func(a mat.Matrix) mat.Matrix {
		band := mat.NewBandDense(8, 8, 7, 7, nil)
		for k := range 64 {
			band.SetBand(k/8, k%8, a.At(k/8, k%8))
		}
		return band
	}
	rotated := kit.CFill(8, 8, func(i, j int) complex128 {
		return complex128(complex64(cmplx.Rect(r.At(i, j), float64(i))) * complex64(cmplx.Rect(1, float64(-j))))
	})
	assert.InDelta(t, 6.202999, kit.Must(transforms.KLT(r)).Variances()[0], 1e-5)
	assert.InDelta(t, 6.202999, kit.Must(transforms.Recover(r, generators.Tridiagonal(8))).Variances()[0], 1e-5)
	assert.InDelta(t, 6.202999, kit.Must(transforms.KLTHermitian(rotated)).Variances()[0], 1e-5)
	assert.EqualValues(t, 2, kit.Must(graphaut.Automorphisms(ctx, banded(r), graphaut.Tolerance(1e-5))).Order().Int64())
	kernel := func(s, t float64) float64 { return float64(float32(min(s, t)) * float32(1+s) / float32(1+s)) }
	assert.InDelta(t, 0.3*0.2, kit.Must(continuum.Discretize(kernel, 0, 1, 5)).At(1, 3), 1e-7)

	wrong := kit.With(r, 2, 5, r.At(2, 5)+1e-3)
	for _, a := range []mat.Matrix{wrong, kit.With(wrong, 0, 0, 1e4), kit.Scale(1e-200, wrong), kit.Scale(1e200, wrong)} {
		assert.ErrorIs(t, kit.Err(transforms.KLT(a)), pencil.ErrNotSymmetric)
		assert.ErrorIs(t, kit.Err(transforms.KLTHermitian(generators.ComplexMatrix(a))), pencil.ErrNotSymmetric)
		assert.ErrorIs(t, kit.Err(graphaut.Automorphisms(ctx, banded(a))), pencil.ErrNotSymmetric)
	}
}

func TestSingularCovarianceComputedInFloat32(t *testing.T) {
	const n = 12
	mixing := kit.Gaussian(kit.Rand(1), 3, n)
	x := kit.Mul(kit.Gaussian(kit.Rand(2), 2000, 3), mixing)
	exact := kit.Must(sample.SecondMoment(x))
	r := kit.Fill(n, n, func(i, j int) float64 {
		var sum float32
		for k := range 2000 {
			sum += float32(x.At(k, i)/2000) * float32(x.At(k, j))
		}
		return float64(sum)
	})
	values, _ := kit.Eigen(kit.Add(0.5, r, 0.5, r.T()))
	assert.Less(t, values[0], -0x1p-23*kit.Norm(r), "more than storing it explains")
	assert.InEpsilon(t, kit.Must(stability.ExpectedError(exact, 100)), kit.Must(stability.ExpectedError(r, 100)), 1e-5)
	assert.Less(t, kit.Distance(kit.Must(sample.Burg(exact, 2)), kit.Must(sample.Burg(r, 2))), 1e-4)
	fitted, _, err := transforms.MaximumLikelihood(context.Background(), r, generators.Tridiagonal(n))
	require.NoError(t, err)
	assert.InEpsilon(t, exact.Trace(), mat.Sum(mat.NewVecDense(n, fitted.Variances())), 1e-5)

	indefinite := kit.Add(1, r, -1e-2, kit.Eye(n))
	assert.ErrorIs(t, kit.Err(stability.ExpectedError(indefinite, 100)), pencil.ErrSingular)
	assert.ErrorIs(t, kit.Err(sample.Burg(indefinite, 2)), pencil.ErrSingular)
}

func TestBasisStoredAsFloat32(t *testing.T) {
	const n = 40
	u := kit.Orthogonal(kit.Rand(3), n)
	rounded := kit.Float32(u)
	got := kit.Must(transforms.FromBasis(rounded)).Basis()
	assert.Less(t, kit.Distance(got, u), 1e-7)
	assert.Less(t, kit.Distance(kit.Mul(got.T(), got), kit.Eye(n)), 1e-14)

	dft := kit.CFill(n, n, func(i, j int) complex128 {
		return complex128(complex64(cmplx.Rect(1/math.Sqrt(n), 2*math.Pi*float64(i*j)/n)))
	})
	modes := kit.Must(transforms.FromComplexBasis(dft)).Basis()
	assert.Less(t, kit.CDistance(modes, dft), 1e-6)
	assert.Less(t, kit.CDistance(kit.CMul(modes.H(), modes), generators.ComplexMatrix(kit.Eye(n))), 1e-13)

	r := kit.Must(models.AR1(n, 0.8))
	halves := func(a *mat.Dense) []mat.Matrix { return []mat.Matrix{a.Slice(0, n, 0, 15), a.Slice(0, n, 15, n)} }
	assert.InDeltaSlice(t, kit.Must(transforms.Blockwise(r, halves(u))).Variances(), kit.Must(transforms.Blockwise(r, halves(rounded))).Variances(), 1e-6)
	assert.ErrorContains(t, kit.Err(transforms.FromBasis(kit.With(u, 0, 0, u.At(0, 0)+1e-3))), "not orthonormal")
}

func TestMeasureOrdersAlikeAtEveryScale(t *testing.T) {
	const n = 24
	dct := kit.Must(transforms.DCT(n))
	rising := kit.Mul(dct.Basis(), kit.Fill(n, n, func(i, j int) float64 { return kit.Indicator(i == j) * float64(1+i) }), dct.Basis().T())
	for _, unit := range []float64{0x1p-200, 0x1p-60, 1, 0x1p60, 0x1p200} {
		reversed := kit.Must(dct.Measure(kit.Scale(unit, rising))).Basis()
		assert.Less(t, kit.Distance(reversed, kit.Mul(dct.Basis(), generators.Reflection(n))), 1e-14, "variances that differ decide, at %g", unit)
		white := kit.Must(dct.Measure(kit.Scale(0.7*unit, kit.Eye(n)))).Basis()
		assert.Less(t, kit.Distance(white, dct.Basis()), 1e-14, "rounding does not, at %g", unit)
	}
}
