package dunkl_test

import (
	"fmt"
	"log"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/generators/models"
	"github.com/commutant/commutant/transforms/continuum/dunkl"
)

// The transform of exp(−x²) is 2^−(k+½)·exp(−ξ²/4).
func ExampleGrid_Transform() {
	grid, _ := dunkl.NewGrid(41, 1.5)
	transform, _ := grid.Transform()
	f, _ := grid.Sample(func(x []float64) complex128 { return complex(math.Exp(-x[0]*x[0]), 0) })
	const middle = 20 // ξ = 0
	fmt.Printf("%.6f\n", real(transform.Forward(nil, f)[middle])/math.Sqrt(grid.Weights()[middle]))
	// Output: 0.250000
}

// Under the symmetries of a triangle, with total multiplicity γ, the transform
// of exp(−|x|²) is 2^−(γ+1)·exp(−|ξ|²/4).
func ExampleRootSystem_Forward() {
	a2, err := dunkl.NewRootSystem(mat.NewDense(2, 2, []float64{2, 0, -1, math.Sqrt(3)}), 1)
	if err != nil {
		log.Fatal(err)
	}
	g, residual, _ := a2.Forward(func(x []float64) complex128 { return complex(math.Exp(-x[0]*x[0]-x[1]*x[1]), 0) }, 50)
	fmt.Println(a2)
	fmt.Printf("g(0) = %.6f; accurate: %t\n", real(g([]float64{0, 0})), residual < 1e-8)
	// Output:
	// 3 mirrors in 2 dimensions, of total multiplicity 3
	// g(0) = 0.062500; accurate: true
}

func ExampleRecover() {
	l, _ := dunkl.Generator(32, 0.7)
	r, _ := models.Heat(l, 0.3)
	e, err := dunkl.Recover(r)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v match: k = %.9f, k² = %.9f\n", e.Match, e.K, e.Square)
	// Output: exact match: k = 0.700000000, k² = 0.490000000
}
