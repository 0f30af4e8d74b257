package stability_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/stability"
)

// A moving average looks the same backwards, but its ends do not join into a ring.
func ExampleCommutes() {
	const n = 8
	random, x := rand.New(rand.NewPCG(1, 1)), mat.NewDense(300, n, nil)
	for i := range 300 {
		previous := random.NormFloat64()
		for j := range n {
			next := random.NormFloat64()
			x.Set(i, j, previous+next)
			previous = next
		}
	}
	for k, a := range []mat.Matrix{generators.Reflection(n), generators.Shift(n)} {
		p, err := stability.Commutes(context.Background(), x, a)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println([]string{"reflection", "cyclic shift"}[k], "rejected at the 1% level:", p <= 0.01)
	}
	// Output:
	// reflection rejected at the 1% level: false
	// cyclic shift rejected at the 1% level: true
}
