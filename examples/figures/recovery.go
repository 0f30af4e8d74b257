package main

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/coding"
	"github.com/commutant/commutant/examples/internal/picture"
	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/transforms"
)

func recovery(title string, r mat.Matrix, space pencil.Space) picture.Figure {
	t := must(transforms.Recover(r, space))
	return must(picture.NewRecovery(r, space, t.Generator(), t.Basis())).Figure(title)
}

func slepian() picture.Figure {
	return recovery("The Slepian basis, from band-limited noise", must(models.Sinc(48, 0.1)), generators.Tridiagonal(48))
}

func hahn() picture.Figure {
	return recovery("The Hahn basis, from a birth-and-death chain", must(models.Heat(must(generators.Hahn(40, 2, 2)), 0.03)), generators.Tridiagonal(40))
}

func cosine() picture.Figure {
	return recovery("The DCT-II, from diffusion between reflecting ends", must(models.Heat(generators.Neumann(40), 0.3)), generators.Tridiagonal(40))
}

func haar() picture.Figure {
	return recovery("The Haar basis, from nested blocks", must(models.Heat(must(generators.Multiscale(64, 0.7, 0.002)), 0.15)), generators.Hierarchical(64))
}

func interpolation() picture.Figure {
	const n = 64
	periodic, neumann, multiscale := generators.Periodic(n), generators.Neumann(n), must(generators.Multiscale(n, 0.7, 0.002))
	bandPass := must(models.Function(must(transforms.Interpolate(periodic, neumann, 0.45)).Generator(),
		func(x float64) float64 { return math.Exp(-(x-1)*(x-1)/0.18) + 0.001 }))
	hybrid := must(models.Heat(must(transforms.Interpolate(neumann, multiscale, 0.5)).Generator(), 0.15))
	return picture.Figure{Title: "Between two bases, one weight gives the KLT",
		Panels: append(sweep("Fourier (0) to cosine (1)", bandPass, periodic, neumann), sweep("Cosine (0) to Haar (1)", hybrid, neumann, multiscale)...)}
}

// sweep returns the residual and the penalty of each blend of two generators.
func sweep(title string, r, first, second mat.Matrix) []picture.Panel {
	var alphas, residuals, penalties []float64
	for k := 1; k <= 200; k++ {
		alpha := float64(k) / 200
		t := must(transforms.Interpolate(first, second, alpha))
		alphas, residuals = append(alphas, alpha), append(residuals, must(pencil.Residual(r, t.Generator())))
		penalties = append(penalties, must(coding.Penalty(r, t.Basis())))
	}
	best := picture.Series{Name: "the weight from the 2×2 pencil", X: []float64{must(transforms.BestWeight(r, first, second)).Alpha}, Y: []float64{0}, Dots: true}
	return []picture.Panel{
		picture.Chart{Title: title, X: "weight α", Y: "residual δ", Series: []picture.Series{{X: alphas, Y: residuals}, best}},
		picture.Chart{Title: title, X: "weight α", Y: "penalty, bits per sample", Series: []picture.Series{{X: alphas, Y: penalties}, best}},
	}
}
