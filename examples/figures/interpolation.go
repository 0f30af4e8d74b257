package main

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/coding"
	"github.com/commutant/commutant/examples/internal/picture"
	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/transforms"
)

func interpolation() picture.Figure {
	const n = 64
	periodic, neumann, multiscale := generators.Periodic(n), generators.Neumann(n), must(generators.Multiscale(n, 0.7, 0.002))
	bandPass := must(models.Function(must(transforms.Interpolate(periodic, neumann, 0.45)).Generator(),
		func(x float64) float64 { return math.Exp(-(x-1)*(x-1)/0.18) + 0.001 }))
	hybrid := must(models.Heat(must(transforms.Interpolate(neumann, multiscale, 0.5)).Generator(), 0.15))
	return picture.Figure{Title: "For a covariance between two bases, one blend of their generators gives the KLT",
		Panels: append(sweep("Fourier (0) to cosine (1)", bandPass, periodic, neumann), sweep("Cosine (0) to Haar (1)", hybrid, neumann, multiscale)...)}
}

// sweep returns the residual and the penalty of each blend of two generators.
func sweep(title string, r, first, second mat.Matrix) []picture.Panel {
	var alphas, residuals, penalties []float64
	crossings := picture.Series{Name: "two eigenvalues nearly cross, so their modes mix", Dots: true}
	for k := 1; k <= 200; k++ {
		alpha := float64(k) / 200
		t := must(transforms.Interpolate(first, second, alpha))
		penalty := must(coding.Penalty(r, t.Basis()))
		alphas, residuals, penalties = append(alphas, alpha), append(residuals, must(pencil.Residual(r, t.Generator()))), append(penalties, penalty)
		if nearlyCross(r, t) {
			crossings.X, crossings.Y = append(crossings.X, alpha), append(crossings.Y, penalty)
		}
	}
	best := must(transforms.BestWeight(r, first, second)).Alpha
	chart := func(y string, values []float64) picture.Chart {
		return picture.Chart{Title: title, X: "weight α", Y: y, Series: []picture.Series{{X: alphas, Y: values},
			{Name: "the weight from the 2×2 pencil", X: []float64{best, best}, Y: []float64{0, slices.Max(values)}, Dashed: true}}}
	}
	penalty := chart("penalty, bits per sample", penalties)
	if crossings.X != nil {
		penalty.Series = append(penalty.Series, crossings)
	}
	return []picture.Panel{chart("residual δ", residuals), penalty}
}

// nearlyCross reports whether two modes of very unequal variance have nearly the same eigenvalue of the generator.
//
// From the cosine to the Haar basis, the constant mode's eigenvalue rises from
// the least to the largest by α = 0.076. Where it passes another, a slight
// coupling mixes the two modes. The penalty has a narrow spike there, while the
// residual, which knows nothing of modes, stays smooth.
func nearlyCross(r mat.Matrix, t *transforms.Transform) bool {
	const gap, ratio = 1e-3, 10
	u := mat.DenseCopyOf(t.Basis())
	var values, variances mat.Dense // on their diagonals
	values.Product(u.T(), mat.DenseCopyOf(t.Generator()), u)
	variances.Product(u.T(), mat.DenseCopyOf(r), u)
	for j := range t.Len() {
		for k := range t.Len() {
			if math.Abs(values.At(j, j)-values.At(k, k)) < gap && variances.At(j, j) > ratio*variances.At(k, k) {
				return true
			}
		}
	}
	return false
}
