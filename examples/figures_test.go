package examples_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/coding"
	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/spectrum"
	"github.com/commutant/commutant/transforms"
)

// The expected figures in this file were computed independently, with NumPy.

func TestMixedKernel(t *testing.T) {
	r := must(models.MixedKernel(64, 2, 0.5))
	candidates := []mat.Matrix{generators.Translation(64), generators.Reflection(64), generators.Dilation(64), generators.Position(64)}
	for k, want := range []float64{0.020760, 0, 0.036361, 0.058354} {
		assert.InDelta(t, want, must(pencil.Residual(r, candidates[k])), 1e-6)
	}
	assert.InDeltaSlice(t, []float64{0, 0.125, 0, 0}, must(pencil.Solve(r, must(generators.Span(candidates...)))).Coefficients(0), 1e-14)
}

func TestJacobiRecoveries(t *testing.T) {
	hahn, cosine := must(generators.Hahn(40, 2, 2)), generators.Neumann(40)
	for name, c := range map[string]struct {
		r, a          mat.Matrix
		third, fourth float64
	}{
		"Slepian": {must(models.Sinc(48, 0.1)), must(generators.Slepian(48, 0.1)), 4.685034e-6, 1.0e-9},
		"Hahn":    {must(models.Heat(hahn, 0.03)), hahn, 5.305590e-6, 6.4e-9},
		"DCT":     {must(models.Heat(cosine, 0.3)), cosine, 1.439782e-4, 6.7e-5},
	} {
		n, _ := c.r.Dims()
		solution := must(pencil.Solve(c.r, generators.Tridiagonal(n)))
		assert.Less(t, solution.Values()[1], 1e-28, name)
		assert.InEpsilon(t, c.third, solution.Values()[2], 1e-5, name)
		assert.Less(t, kit.GeneratorError(solution.Generator(1), c.a), 1e-12, name)

		assert.Equal(t, 3, must(spectrum.KernelDim(c.r, generators.Banded(n, 2))), name)
		assert.InEpsilon(t, c.fourth, must(pencil.Solve(c.r, generators.Banded(n, 2))).Values()[3], 0.05, name)
		assert.Less(t, kit.Distance(must(transforms.Recover(c.r, generators.Tridiagonal(n))).Basis(),
			must(transforms.Recover(c.r, generators.Banded(n, 2))).Basis()), 1e-12, name)
	}
	values, _ := kit.Eigen(hahn)
	for k, v := range values {
		assert.InDelta(t, float64(k*(k+5)), v, 1e-11)
	}
}

func TestHaar(t *testing.T) {
	space := generators.Hierarchical(64)
	figures := func(weight func(level float64) float64) (third float64, overlaps []float64) {
		coefficients := []float64{0, 0.002}
		for level := range 6 {
			coefficients = append(coefficients, weight(float64(level)))
		}
		r := must(models.Heat(must(generators.Combination(space, coefficients)), 0.15))
		a := must(transforms.Align(must(transforms.Recover(r, space)).Basis(), must(transforms.Haar(64)).Basis()))
		return must(pencil.Solve(r, space)).Values()[2], a.Best
	}
	third, overlaps := figures(func(level float64) float64 { return math.Pow(0.7, level) })
	assert.InEpsilon(t, 1.408360e-7, third, 1e-5)
	assert.InDelta(t, 0.999970, slices.Min(overlaps), 1e-6)
	assert.InDelta(t, 0.999967, floats.Dot(overlaps, overlaps)/64, 1e-6)
	assert.InDelta(t, 0.999983, floats.Sum(overlaps)/64, 1e-6)

	// With the weights as the paper prints them, from the root and from the leaves.
	third, overlaps = figures(func(level float64) float64 { return math.Pow(0.7, level+1) })
	assert.InDelta(t, 1.1255e-7, third, 0.5e-11)
	assert.InDelta(t, 0.999966, floats.Sum(overlaps)/64, 1e-6)
	third, _ = figures(func(level float64) float64 { return math.Pow(0.7, 6-level) })
	assert.InDelta(t, 1.1252e-7, third, 0.5e-11)
}

func TestInterpolations(t *testing.T) {
	cosine, haar := generators.Neumann(64), must(generators.Multiscale(64, 0.7, 0.002))
	assert.InDelta(t, 0.45, must(transforms.BestWeight(bandPass(64), generators.Periodic(64), cosine)).Alpha, 1e-8)

	between := must(transforms.Interpolate(cosine, haar, 0.5))
	a := between.Generator()
	r := must(models.Heat(a, 0.15))
	assert.InDelta(t, 0.5, must(transforms.BestWeight(r, cosine, haar)).Alpha, 1e-8)
	assert.InDelta(t, 0.7989, must(transforms.Align(between.Basis(), must(transforms.DCT(64)).Basis())).Mean, 1e-3)
	assert.InDelta(t, 0.3690, must(transforms.Align(between.Basis(), must(transforms.Haar(64)).Basis())).Mean, 1e-3)
	band := kit.Jacobi(64, func(i int) float64 { return a.At(i, i) }, func(i int) float64 { return a.At(i, i+1) })
	assert.InDelta(t, 0.6735, 1-kit.Norm(band)/kit.Norm(a), 1e-3)
	assert.Equal(t, 1, must(spectrum.KernelDim(r, generators.Tridiagonal(64))))
}

func TestMixture(t *testing.T) {
	space := must(generators.Span(generators.Periodic(64), generators.Neumann(64)))
	var penalties []float64
	for k := range 101 {
		r := fourierCosine(64, float64(k)/100)
		tr := must(transforms.Recover(r, space))
		penalties = append(penalties, must(coding.Penalty(r, tr.Basis())))
		ratio := must(coding.Compaction(r, tr.Basis(), 8)) / must(coding.Compaction(r, must(transforms.KLT(r)).Basis(), 8))
		assert.Less(t, 1-ratio, 1.01*3.8e-7)
		if k == 50 {
			assert.InEpsilon(t, 1.7265e-5, tr.Diagnosis().Residual, 0.01)
		}
	}
	assert.InEpsilon(t, 6.199e-8, slices.Max(penalties), 0.01)
	assert.Equal(t, 63, floats.MaxIdx(penalties))
}
