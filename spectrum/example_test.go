package spectrum_test

import (
	"fmt"
	"log"

	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/spectrum"
)

// Slepian's matrix is the one tridiagonal generator of band-limited noise. A wider band holds its square as well.
func ExampleDiagnose() {
	r, err := models.Sinc(32, 0.1)
	if err != nil {
		log.Fatal(err)
	}
	for width := range 3 {
		solution, err := pencil.Solve(r, generators.Banded(32, width), pencil.WithoutIdentity(), pencil.Best())
		if err != nil {
			log.Fatal(err)
		}
		d := spectrum.Diagnose(solution)
		fmt.Printf("width %d: %v, kernel of dimension %d\n", width, d.Match, d.KernelDim)
	}
	// Output:
	// width 0: approximate, kernel of dimension 0
	// width 1: exact, kernel of dimension 1
	// width 2: tied, kernel of dimension 2
}
