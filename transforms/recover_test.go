package transforms_test

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/spectrum"
	"github.com/commutant/commutant/transforms"
)

type model struct{ r, a mat.Matrix }

// exactModels returns covariances with their tridiagonal generators.
func exactModels(n int) map[string]model {
	size, random := float64(n), kit.Rand(uint64(n))
	heat := func(a mat.Matrix, t float64) model { return model{kit.Must(models.Heat(a, t)), a} }
	slepian := func(w float64) model { return model{kit.Must(models.Sinc(n, w)), kit.Must(generators.Slepian(n, w))} }
	return map[string]model{
		"Slepian W=0.1": slepian(0.1),
		"Slepian NW=4":  slepian(min(4/size, 0.4)),
		"Hahn":          heat(kit.Must(generators.Hahn(n, 2, 2)), min(48/size/size, 0.3)),
		"Krawtchouk":    heat(kit.Must(generators.Krawtchouk(n, 0.3)), 2/size),
		"cosine":        heat(generators.Neumann(n), 0.3),
		"Jacobi":        heat(kit.Jacobi(n, func(int) float64 { return random.NormFloat64() }, func(int) float64 { return 0.5 + random.Float64() }), 0.3),
		"AR(1)": {kit.Must(models.AR1(n, 0.95)), kit.Jacobi(n,
			func(i int) float64 { return 1 + 0.95*0.95*float64(min(i, n-1-i, 1)) }, func(int) float64 { return -0.95 })},
	}
}

// requireKLT checks, on some modes, that tr is orthonormal, ordered, signed and diagonalises r.
func requireKLT(t *testing.T, r mat.Matrix, tr *transforms.Transform, tolerance float64, name string) {
	t.Helper()
	variances, full := tr.Variances(), mat.DenseCopyOf(r)
	norm := max(variances[0], -variances[tr.Len()-1])
	require.True(t, slices.IsSortedFunc(variances, func(a, b float64) int { return cmp.Compare(b, a) }), name)
	for k := 0; k < tr.Len(); k += 1 + k/8 {
		u := mat.NewVecDense(tr.Size(), mat.Col(nil, k, tr.Basis()))
		var image mat.VecDense
		image.MulVec(full, u)
		image.AddScaledVec(&image, -variances[k], u)
		require.LessOrEqual(t, image.Norm(2), tolerance*norm, "%s, n=%d, mode %d", name, tr.Size(), k)
		coefficients := tr.Forward(nil, u.RawVector().Data)
		coefficients[k]--
		require.Less(t, floats.Norm(coefficients, math.Inf(1)), 1e-12, name)
		leading := slices.IndexFunc(u.RawVector().Data, func(v float64) bool { return math.Abs(v) > u.Norm(math.Inf(1))/1000 })
		require.Positive(t, u.AtVec(leading), name)
	}
}

func TestRecoverToFullPrecision(t *testing.T) {
	sizes := []int{3, 4, 5, 9, 17, 18, 48, 131, 256, 411, 1024}
	if testing.Short() {
		sizes = sizes[:8]
	}
	for _, n := range sizes {
		for name, m := range exactModels(n) {
			tr := kit.Must(transforms.Recover(m.r, generators.Tridiagonal(n)))
			d := tr.Diagnosis()
			assert.Less(t, kit.GeneratorError(tr.Generator(), m.a), 1e-12, "%s, n=%d", name, n)
			assert.Equal(t, spectrum.Exact, d.Match, "%s, n=%d", name, n)
			assert.Less(t, d.Residual*kit.Norm(m.r), 1e-12*tr.Variances()[0], "λ is below 1e-24·‖R‖₂²")
			requireKLT(t, m.r, tr, 1e-11, name)
		}
	}
}

func TestEverySlepianModeIsInItsPlace(t *testing.T) {
	sizes := []int{48, 210, 600}
	if testing.Short() {
		sizes = sizes[:2]
	}
	for _, n := range sizes {
		for _, nw := range []float64{4, 0.1 * float64(n), 0.4 * float64(n)} {
			r, want := kit.Must(models.Sinc(n, nw/float64(n))), kit.Must(transforms.DPSS(n, nw, n))
			for width := 1; width <= 2; width++ {
				tr := kit.Must(transforms.Recover(r, generators.Banded(n, width)))
				assert.Less(t, kit.Distance(tr.Basis(), want.Basis()), 1e-9, "n=%d, nw=%g, width %d", n, nw, width)
				assert.InDeltaSlice(t, want.Variances(), tr.Variances(), 1e-12)
				assert.GreaterOrEqual(t, slices.Min(tr.Variances()), 0.0)
				assert.Equal(t, n, tr.Diagnosis().Parts)
			}
		}
	}
}

func TestScaleAndFormChangeNothing(t *testing.T) {
	r, space := kit.Must(models.Sinc(24, 0.1)), generators.Tridiagonal(24)
	want := kit.Must(transforms.Recover(r, space))
	for _, scale := range []float64{1e150, 1e-150, 1e300} {
		tr := kit.Must(transforms.Recover(kit.Scale(scale, r), space))
		assert.Less(t, kit.Distance(want.Basis(), tr.Basis()), 1e-12)
		assert.Less(t, kit.Distance(want.Generator(), tr.Generator()), 1e-13)
		assert.InEpsilon(t, scale*want.Variances()[0], tr.Variances()[0], 1e-14)
	}
	for name, form := range kit.Forms(r) {
		assert.Zero(t, kit.Distance(want.Basis(), kit.Must(transforms.Recover(form, space)).Basis()), name)
	}
}

func TestRepeatedEigenvaluesOnlySplitTheSpace(t *testing.T) {
	for _, n := range []int{12, 210} {
		ring := kit.Must(models.Heat(generators.Periodic(n), 0.3))
		for name, c := range map[string]struct {
			r, a  mat.Matrix
			parts int
		}{
			"reflection": {kit.Must(models.MixedKernel(n, 2, 0.5)), generators.Reflection(n), 2},
			"shift":      {ring, generators.Shift(n), n/2 + 1},
			"periodic":   {ring, generators.Periodic(n), n/2 + 1},
			"skew":       {ring, kit.Add(1, generators.Shift(n), -1, generators.Shift(n).T()), n/4 + 1},
		} {
			tr := kit.Must(transforms.Recover(c.r, kit.Must(generators.Span(c.a, generators.Position(n)))))
			assert.Equal(t, spectrum.Exact, tr.Diagnosis().Match, name)
			assert.Equal(t, c.parts, tr.Diagnosis().Parts, name)
			requireKLT(t, c.r, tr, 1e-11, name)
		}
	}
}

func TestNearlyRepeatedEigenvaluesDoNotSpoilTheModes(t *testing.T) {
	// Wilkinson's matrix has pairs of eigenvalues at every distance down to
	// rounding. The reflection gives the two modes of a pair different variances.
	for _, n := range []int{41, 201} {
		a := kit.Jacobi(n, func(i int) float64 { return math.Abs(float64(i - n/2)) }, func(int) float64 { return 1 })
		r := kit.Add(1, kit.Must(models.Heat(a, 2/float64(n))), 0.1, generators.Reflection(n))
		requireKLT(t, r, kit.Must(transforms.Recover(r, generators.Tridiagonal(n))), 2e-11, "Wilkinson")
	}
}

func TestNoGeneratorSingledOut(t *testing.T) {
	blocks := kit.Fill(40, 40, func(i, j int) float64 {
		return math.Pow(0.5+float64(i/20)/4, math.Abs(float64(i-j))) * float64(1-(i/20^j/20))
	})
	for name, c := range map[string]struct {
		r     mat.Matrix
		match spectrum.Match
	}{
		"n=1": {kit.Diag(3), spectrum.None}, "n=2, white": {kit.Eye(2), spectrum.Tied},
		"n=2, which is its own generator": {mat.NewDense(2, 2, []float64{2, 1, 1, 3}), spectrum.Exact},
		"zero":                            {mat.NewDense(5, 5, nil), spectrum.Tied}, "white": {kit.Scale(4, kit.Eye(20)), spectrum.Tied},
		"large and white": {kit.Eye(420), spectrum.Tied}, "diagonal": {kit.Diag(1, 5, 2, 4), spectrum.Tied},
		"large and diagonal": {generators.Position(420), spectrum.Tied}, "two blocks": {blocks, spectrum.Tied},
	} {
		n, _ := c.r.Dims()
		tr := kit.Must(transforms.Recover(c.r, generators.Tridiagonal(n)))
		assert.Equal(t, c.match, tr.Diagnosis().Match, name)
		assert.InDelta(t, 1, kit.Norm(tr.Generator()), 1e-13, name)
		requireKLT(t, c.r, tr, 2e-11, name)
	}
}

func TestApproximateMatchReportsItsTrueVariances(t *testing.T) {
	for _, n := range []int{20, 230} {
		r := kit.Must(models.MixedKernel(n, 2, 0.5))
		tr := kit.Must(transforms.Recover(r, generators.Tridiagonal(n)))
		assert.Equal(t, spectrum.Approximate, tr.Diagnosis().Match)
		assert.InEpsilon(t, kit.Must(pencil.Residual(r, tr.Generator())), tr.Diagnosis().Residual, 1e-9)
		assert.Less(t, kit.OffDiagonal(tr.Generator(), tr.Basis()), 1e-12)
		s := kit.Mul(tr.Basis().T(), r, tr.Basis())
		for k, v := range tr.Variances() {
			assert.InDelta(t, s.At(k, k), v, 1e-12)
		}
	}
}

func TestWeakVariablesAreResolvedWhereNoGeneratorIsSingledOut(t *testing.T) {
	r := mat.NewDense(3, 3, []float64{1e12, 0, 0, 0, 1, 0.9, 0, 0.9, 1})
	assert.InEpsilonSlice(t, []float64{1e12, 1.9, 0.1}, kit.Must(transforms.Recover(r, generators.Tridiagonal(3))).Variances(), 1e-2)
}

func TestEachVarianceBelongsToItsMode(t *testing.T) {
	const n = 201
	r := kit.Fill(n, n, func(i, j int) float64 { return math.Pow(0.7, math.Abs(float64(i-j))) * math.Pow(1e-6, float64(i+j)/n) })
	tr := kit.Must(transforms.Recover(r, generators.Tridiagonal(n)))
	s := kit.Mul(tr.Basis().T(), r, tr.Basis())
	for k, v := range tr.Variances() {
		assert.InDelta(t, s.At(k, k), v, 1e-11*s.At(0, 0))
	}
	graded := kit.Must(kit.Must(transforms.FromBasis(kit.Eye(3))).Measure(kit.Diag(1e-20, 1e-16, 1)))
	assert.Zero(t, kit.Distance(graded.Basis(), generators.Reflection(3)))
}

func TestNestedBlocksGiveEveryScale(t *testing.T) {
	r := kit.Must(models.Heat(kit.Must(generators.Multiscale(8, 0.7, 0)), 0.15))
	assert.Equal(t, 4, kit.Must(transforms.Recover(r, generators.Hierarchical(8))).Diagnosis().Parts)
}

func TestRecoverWithoutAKnownGenerator(t *testing.T) {
	r, reflection, cosine := kit.Must(models.Heat(generators.Neumann(8), 0.3)), generators.Reflection(8), generators.Neumann(8)
	tr := kit.Must(transforms.Recover(r, kit.Must(generators.Span(reflection, cosine)), pencil.Without(reflection)))
	assert.Equal(t, spectrum.Exact, tr.Diagnosis().Match)
	assert.InDelta(t, 0, kit.Inner(tr.Generator(), reflection), 1e-15)
}
