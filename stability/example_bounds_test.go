package stability_test

import (
	"context"
	"fmt"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	"github.com/commutant/commutant/stability"
	"github.com/commutant/commutant/transforms"
)

// How far off may a generator be that was recovered from rows?
func ExampleBootstrap() {
	r, _ := models.Heat(generators.Neumann(6), 1)
	source, _ := transforms.KLT(r)
	x, random := mat.NewDense(2000, 6, nil), rand.NewPCG(1, 2)
	for i := range 2000 {
		x.SetRow(i, source.Rand(nil, random))
	}
	space, _ := generators.Span(generators.Neumann(6), generators.Periodic(6))
	interval, _ := stability.Bootstrap(context.Background(), x, space, 0.9)
	fmt.Printf("within %.2f radians\n", interval.Angle)
	// Output:
	// within 0.01 radians
}

// The same covariance shows a symmetry only if it is known well enough.
func ExampleJudge() {
	r, _ := models.AR1(8, 0.7)
	for _, errorNorm := range []float64{1e-6, 0.5} {
		verdict, _ := stability.Judge(r, generators.Tridiagonal(8), errorNorm)
		fmt.Println(verdict)
	}
	// Output:
	// unique
	// tied
}

func ExampleBoundByNorm() {
	r, _ := models.AR1(8, 0.7)
	for _, errorNorm := range []float64{1e-6, 0.5} {
		bounds, _ := stability.BoundByNorm(r, generators.Tridiagonal(8), errorNorm)
		fmt.Println(bounds.Generator)
	}
	// Output:
	// ≤ 0.00291
	// 1 (hypothesis fails)
}

func ExampleExpectedError() {
	r, _ := models.AR1(8, 0.7)
	for _, observations := range []int{100, 10000} {
		norm, _ := stability.ExpectedError(r, observations)
		fmt.Printf("%.3f\n", norm)
	}
	// Output:
	// 1.197
	// 0.113
}
