package matrixpoly_test

import (
	"fmt"
	"log"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	"github.com/commutant/commutant/transforms"
	"github.com/commutant/commutant/transforms/matrixpoly"
)

// The signal (1, a·x)·exp(−x²/2) couples its two channels as the weight does, and is a single mode.
func ExampleHermite_Transform() {
	family, _ := matrixpoly.NewHermite(1.5)
	t, points, weights, err := family.Transform(16)
	if err != nil {
		log.Fatal(err)
	}
	var signal []float64
	for j, x := range points {
		v := math.Sqrt(weights[j]) * math.Exp(-x*x/2)
		signal = append(signal, v, 1.5*x*v)
	}
	for k, c := range t.Forward(nil, signal) {
		if math.Abs(c) > 1e-10 {
			fmt.Printf("mode %d holds the energy %.4f·√π\n", k, c*c/math.SqrtPi)
		}
	}
	// Output: mode 0 holds the energy 2.1250·√π
}

// The generators of two coupled channels are block tridiagonal, but not tridiagonal.
func ExampleBlockTridiagonal() {
	family, _ := matrixpoly.NewHermite(1.5)
	jacobi, _ := family.Jacobi(10)
	r, _ := models.Heat(jacobi, 0.3)

	space, _ := matrixpoly.BlockTridiagonal(10, 2)
	blocks, _ := transforms.Recover(r, space)
	scalars, _ := transforms.Recover(r, generators.Tridiagonal(20))
	fmt.Printf("%d block-tridiagonal generators commute, and %d tridiagonal\n", blocks.Diagnosis().KernelDim, scalars.Diagnosis().KernelDim)
	// Output: 2 block-tridiagonal generators commute, and 0 tridiagonal
}

// Turning the channels into each other commutes to first order, but moves each channel's own covariance.
func ExampleReducible() {
	pair, err := matrixpoly.NewReducible(6, 0.1, 0.2)
	if err != nil {
		log.Fatal(err)
	}
	tau, shift, _ := pair.Rotation([]float64{1, 1, 1, 1, 1, 1})
	s, _ := pair.Tangent(tau)
	first, _, _ := pair.Obstruction(tau)
	fmt.Println("conditions on each channel:", pair.CokernelDim())
	fmt.Printf("tangent %.1f, shift %.1f on the diagonal\n", s.At(0, 0), shift.At(0, 0))
	fmt.Println("obstructed:", mat.Norm(first, 2) > 1e-9)
	// Output:
	// conditions on each channel: 6
	// tangent 0.2, shift 0.4 on the diagonal
	// obstructed: true
}
