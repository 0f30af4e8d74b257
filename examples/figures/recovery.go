package main

import (
	"gonum.org/v1/gonum/mat"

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
	return recovery("Nearly the Haar basis, from nested blocks", must(models.Heat(must(generators.Multiscale(64, 0.7, 0.002)), 0.15)), generators.Hierarchical(64))
}
