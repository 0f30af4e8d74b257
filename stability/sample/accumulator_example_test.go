package sample_test

import (
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/stability/sample"
)

// Two workers each see one observation, on a large offset.
func ExampleAccumulator() {
	var total sample.Accumulator
	for _, row := range [][]float64{{1e9 + 1, 1e9}, {1e9, 1e9 + 1}} {
		var worker sample.Accumulator
		if err := worker.Add(mat.NewDense(1, 2, row)); err != nil {
			log.Fatal(err)
		}
		if err := total.Merge(&worker); err != nil {
			log.Fatal(err)
		}
	}
	r, err := total.Covariance()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f\n", mat.Formatted(r))
	// Output:
	// ⎡ 0.50  -0.50⎤
	// ⎣-0.50   0.50⎦
}
