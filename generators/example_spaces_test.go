package generators_test

import (
	"fmt"
	"math/cmplx"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/transforms"
)

// A Markov chain's generator is tridiagonal.
func ExampleTridiagonal() {
	r, _ := models.AR1(4, 0.5)
	t, _ := transforms.Recover(r, generators.Tridiagonal(4))
	fmt.Printf("%.3f\n", mat.Formatted(t.Generator()))
	// Output:
	// ⎡ 0.100   0.400   0.000   0.000⎤
	// ⎢ 0.400  -0.100   0.400   0.000⎥
	// ⎢ 0.000   0.400  -0.100   0.400⎥
	// ⎣ 0.000   0.000   0.400   0.100⎦
}

// A process that remembers two steps needs two off-diagonals.
func ExampleBanded() {
	var squared mat.Dense
	squared.Mul(generators.Dirichlet(12), generators.Dirichlet(12))
	squared.Add(&squared, generators.Position(12))
	r, _ := models.Heat(&squared, 0.2)
	for width := 1; width <= 2; width++ {
		t, _ := transforms.Recover(r, generators.Banded(12, width))
		fmt.Println(width, t.Diagnosis().Match)
	}
	// Output:
	// 1 approximate
	// 2 exact
}

// A band that is not centred on zero has a complex generator.
func ExampleHermitianTridiagonal() {
	band, _ := models.Sinc(16, 0.1)
	r := mat.NewCDense(16, 16, nil)
	for i := range 16 {
		for j := range 16 {
			r.Set(i, j, cmplx.Rect(band.At(i, j), 0.9*float64(i-j)))
		}
	}
	t, _ := transforms.RecoverHermitian(r, generators.HermitianTridiagonal(16))
	fmt.Printf("%v, %.3f\n", t.Diagnosis().Match, t.Variances()[:4])
	// Output:
	// exact, [0.999 0.982 0.809 0.350]
}

// The eigenbasis of Slepian's matrix is the KLT of band-limited noise.
func ExampleSlepian() {
	a, _ := generators.Slepian(32, 0.1)
	r, _ := models.Sinc(32, 0.1)
	delta, _ := pencil.Residual(r, a)
	fmt.Println("commutes:", delta < 1e-15)
	// Output:
	// commutes: true
}

// The generator of a field on a graph has the graph's edges.
func ExamplePattern() {
	ring := generators.Periodic(6)
	space, _ := generators.Pattern(ring)
	r, _ := models.Diffusion(ring, 1)
	t, _ := transforms.Recover(r, space)
	fmt.Println(space.Dim(), t.Diagnosis().Match)
	// Output:
	// 12 exact
}
