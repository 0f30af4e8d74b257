package pencil_test

import (
	"fmt"
	"log"

	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	"github.com/commutant/commutant/pencil"
)

// The generator of a Markov chain is its inverse covariance, up to scale and a multiple of the identity.
func ExampleSolve() {
	r, err := models.AR1(4, 0.5)
	if err != nil {
		log.Fatal(err)
	}
	solution, err := pencil.Solve(r, generators.Tridiagonal(4), pencil.WithoutIdentity(), pencil.Lowest(2))
	if err != nil {
		log.Fatal(err)
	}
	c := solution.Coefficients(0)
	fmt.Printf("λ = %.4f\ndiagonal %.3f, off-diagonal %.3f\n", solution.Values(), c[:4], c[4:])
	// Output:
	// λ = [0.0000 0.0590]
	// diagonal [0.100 -0.100 -0.100 0.100], off-diagonal [0.400 0.400 0.400]
}
