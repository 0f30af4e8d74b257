package continuum_test

import (
	"fmt"
	"log"

	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/transforms/continuum"
)

// Brownian motion has the eigenvalues 1/((k+½)π)², and sines as its modes.
func ExampleKLT() {
	e, err := continuum.KLT(continuum.Wiener, 0, 1, 10)
	if err != nil {
		log.Fatal(err)
	}
	left, _ := e.TruncationError(10)
	fmt.Println("converged:", e.Converged())
	fmt.Printf("variances: %.10f\n", e.Variances()[:3])
	fmt.Printf("first mode at t = 1: %.8f\n", e.Mode(0, 1))
	fmt.Printf("mean square error of ten modes: %.6f\n", left)
	// Output:
	// converged: true
	// variances: [0.4052847346 0.0450316372 0.0162113894]
	// first mode at t = 1: 1.41421356
	// mean square error of ten modes: 0.010124
}

// The operator commutes with the kernel only in the limit of a fine grid.
func ExampleBesselOperator() {
	kernel, _ := continuum.Bessel(2)
	for _, n := range []int{20, 40, 80} {
		k, _ := continuum.Discretize(kernel, 0, 40, n)
		l, _ := continuum.BesselOperator(2, 40, n)
		delta, _ := pencil.Residual(k, l)
		fmt.Printf("%d cells: δ = %.1e\n", n, delta)
	}
	// Output:
	// 20 cells: δ = 3.1e-05
	// 40 cells: δ = 1.4e-06
	// 80 cells: δ = 6.3e-08
}
