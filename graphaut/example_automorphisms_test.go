package graphaut_test

import (
	"context"
	"fmt"
	"log"

	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	"github.com/commutant/commutant/graphaut"
)

// A field on a ring of six keeps its covariance under six rotations and six reflections.
func ExampleAutomorphisms() {
	r, _ := models.Diffusion(generators.Periodic(6), 1)
	group, err := graphaut.Automorphisms(context.Background(), r)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(group)
	// Output:
	// order 12
}
