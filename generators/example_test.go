package generators_test

import (
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/generators"
)

// A space can be extended by any matrix.
func ExampleSpan() {
	members, err := generators.Members(generators.Diagonal(3))
	if err != nil {
		log.Fatal(err)
	}
	space, err := generators.Span(append(members, generators.Shift(3))...)
	if err != nil {
		log.Fatal(err)
	}
	a, err := generators.Combination(space, []float64{1, 2, 3, 9})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(mat.Formatted(a))
	// Output:
	// ⎡1  9  0⎤
	// ⎢0  2  9⎥
	// ⎣9  0  3⎦
}
