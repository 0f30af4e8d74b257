package dunkl_test

import (
	"fmt"
	"log"
	"math"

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
