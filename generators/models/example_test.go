package models_test

import (
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
)

func ExampleDiffusion() {
	r, err := models.Diffusion(generators.Neumann(3), 1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f\n", mat.Formatted(r))
	// Output:
	// ⎡0.625  0.250  0.125⎤
	// ⎢0.250  0.500  0.250⎥
	// ⎣0.125  0.250  0.625⎦
}
