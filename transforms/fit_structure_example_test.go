package transforms_test

import (
	"context"
	"fmt"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/coding"
	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	"github.com/commutant/commutant/generators/perm"
	"github.com/commutant/commutant/stability/sample"
	"github.com/commutant/commutant/transforms"
	"github.com/commutant/commutant/transforms/isotypic"
)

// drawRows returns Gaussian observations that have the covariance r.
func drawRows(r mat.Symmetric, count int) *mat.Dense {
	source, _ := transforms.KLT(r)
	x, random := mat.NewDense(count, source.Size(), nil), rand.NewPCG(1, 2)
	for i := range count {
		source.Rand(x.RawRowView(i), random)
	}
	return x
}

// Twelve sensors stand in a ring, and ten rows are all there is.
func ExampleWithGroup() {
	r, _ := models.Heat(generators.Periodic(12), 2)
	ring, _ := perm.Dihedral(12)
	t, _ := transforms.Fit(context.Background(), drawRows(r, 10), transforms.WithGroup("ring", ring), transforms.Only("ring", "klt"))
	fmt.Println(t.Report().Winner)
	// Output: ring
}

func ExampleBlockwise() {
	// A stationary covariance does not couple the even signals with the odd ones.
	r, _ := models.AR1(6, 0.9)
	mirror, _ := perm.NewGroup(6, perm.Perm{5, 4, 3, 2, 1, 0})
	parts, _ := isotypic.Decompose(mirror)
	blockwise, _ := transforms.Blockwise(r, parts.Sectors())
	klt, _ := transforms.KLT(r)
	fmt.Printf("%.3f\n%.3f\n", blockwise.Variances(), klt.Variances())
	// Output:
	// [4.951 0.621 0.199 0.103 0.070 0.056]
	// [4.951 0.621 0.199 0.103 0.070 0.056]
}

func ExampleDiscover() {
	r, _ := models.Heat(generators.Periodic(12), 2)
	d, _ := transforms.Discover(context.Background(), drawRows(r, 2000), generators.Neumann(12), generators.Periodic(12))
	fmt.Println("generator", d.Best)
	// Output: generator 1
}

// From 100 rows, a tridiagonal generator loses less than their own KLT does.
func ExampleMaximumLikelihood() {
	r, _ := models.AR1(16, 0.9)
	estimate, _ := sample.Covariance(drawRows(r, 100))
	fitted, _, _ := transforms.MaximumLikelihood(context.Background(), estimate, generators.Tridiagonal(16))
	klt, _ := transforms.KLT(estimate)
	for _, t := range []*transforms.Transform{fitted, klt} {
		bits, _ := coding.Penalty(r, t.Basis())
		fmt.Printf("%.3f bits per sample\n", bits)
	}
	// Output:
	// 0.015 bits per sample
	// 0.041 bits per sample
}

// The KLT of an AR(1) process lies between the cosine and the sine basis.
func ExampleSynthesize() {
	r, _ := models.AR1(16, 0.5)
	t, _ := transforms.Synthesize(r, generators.Neumann(16), generators.Dirichlet(16))
	fmt.Println(t.Diagnosis().Match)
	// Output: exact
}
