package models_test

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/generators/models"
	"github.com/commutant/commutant/transforms"
)

func ExampleStationary() {
	r, _ := models.Stationary([]float64{4, 2, 1})
	fmt.Println(mat.Formatted(r))
	// Output:
	// ⎡4  2  1⎤
	// ⎢2  4  2⎥
	// ⎣1  2  4⎦
}

func ExampleAR1() {
	r, _ := models.AR1(3, 0.5)
	fmt.Println(mat.Formatted(r))
	// Output:
	// ⎡   1   0.5  0.25⎤
	// ⎢ 0.5     1   0.5⎥
	// ⎣0.25   0.5     1⎦
}

// Band-limited noise has about 2·n·w modes with variance.
func ExampleSinc() {
	r, _ := models.Sinc(40, 0.05)
	t, _ := transforms.KLT(r)
	fmt.Printf("%.2f\n", t.Variances()[:7])
	// Output:
	// [1.00 1.00 0.96 0.72 0.27 0.04 0.00]
}
