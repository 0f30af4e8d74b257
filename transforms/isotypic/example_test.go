package isotypic_test

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/generators/perm"
	"github.com/commutant/commutant/transforms/isotypic"
)

// Three sensors in a ring have one variance and one covariance between them.
func ExampleAverage() {
	ring, _ := perm.Cyclic(3)
	estimate := mat.NewSymDense(3, []float64{5, 1, 3, 1, 7, 2, 3, 2, 6})
	r, _ := isotypic.Average(estimate, ring)
	fmt.Printf("%.3g\n", mat.Formatted(r))
	// Output:
	// ⎡6  2  2⎤
	// ⎢2  6  2⎥
	// ⎣2  2  6⎦
}
