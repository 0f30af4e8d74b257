package main

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	"github.com/commutant/commutant/transforms"
)

var covariances = []struct {
	name string
	make func(n int) (*mat.SymDense, error)
}{
	{"AR(1)", func(n int) (*mat.SymDense, error) { return models.AR1(n, 0.95) }},
	{"DCT", func(n int) (*mat.SymDense, error) { return models.Heat(generators.Neumann(n), 0.3) }},
	{"Hahn", func(n int) (*mat.SymDense, error) {
		return models.Heat(must(generators.Hahn(n, 2, 2)), 48/float64(n*n))
	}},
	{"Slepian W = 0.1", func(n int) (*mat.SymDense, error) { return models.Sinc(n, 0.1) }},
	{"Slepian NW = 4", func(n int) (*mat.SymDense, error) { return models.Sinc(n, 4/float64(n)) }},
}

func recoveryJobs() (all []job) {
	for _, n := range []int{64, 256, 1024, 4096} {
		for _, c := range covariances {
			all = append(all, job{fmt.Sprintf("`Recover`, %s, n = %d", c.name, n), eigh, func() (mat.Matrix, func()) {
				r := must(c.make(n))
				return r, func() { must(transforms.Recover(r, generators.Tridiagonal(n))) }
			}})
		}
	}
	return all
}
