package examples_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/coding"
	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/stability/sample"
	"github.com/commutant/commutant/transforms"
)

// Weights by inverse residual find a blend of two generators from its covariance.
// They give a decoy some weight too, where the pencil gives it none.
func Example_inverseResidual() {
	const n = 64
	fourier, cosine := generators.Periodic(n), generators.Neumann(n)
	r := must(models.Heat(kit.Add(0.55, fourier, 0.45, cosine), 0.3))
	_, w, err := transforms.SynthesizeWeighted(r, fourier, cosine)
	if err != nil {
		panic(err)
	}
	// The weights are those of the generators at unit norm.
	c1, c2 := w[0]/kit.Norm(fourier), w[1]/kit.Norm(cosine)
	fmt.Printf("alpha = %.8f\n", c2/(c1+c2))

	haar := must(generators.Multiscale(n, 0.7, 0.002))
	weighted, _, err := transforms.SynthesizeWeighted(r, fourier, cosine, haar)
	if err != nil {
		panic(err)
	}
	fmt.Printf("with a decoy, the weights lose %.0e bits\n", must(coding.Penalty(r, weighted.Basis())))
	fmt.Println("the pencil loses none:", must(coding.Penalty(r, must(transforms.Synthesize(r, fourier, cosine, haar)).Basis())) < 1e-12)
	// Output:
	// alpha = 0.45000000
	// with a decoy, the weights lose 3e-05 bits
	// the pencil loses none: true
}

func median(x []float64) float64 { return slices.Sorted(slices.Values(x))[len(x)/2] }

func synthesized(r mat.Symmetric) *transforms.Transform {
	n := r.SymmetricDim()
	return must(transforms.Synthesize(r, generators.Periodic(n), generators.Neumann(n)))
}

// From five windows of the paper's own model, synthesis is far ahead of the
// sample KLT. It ties the DCT on an even mixture, and loses to it near the cosine end.
func TestSynthesisFromFiveWindows(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes many draws")
	}
	dct := must(transforms.DCT(64))
	for share, ratio := range map[float64][2]float64{0.5: {0.5, 2}, 0.1: {10, 300}} {
		random := kit.Rand(1)
		r := fourierCosine(64, share)
		var synthesis, klt []float64
		for range 41 {
			estimate := must(sample.SecondMoment(kit.Draw(random, 5, r)))
			synthesis = append(synthesis, must(coding.Penalty(r, synthesized(estimate).Basis())))
			klt = append(klt, must(coding.Penalty(r, must(transforms.KLT(estimate)).Basis())))
		}
		assert.Greater(t, median(klt), 20*median(synthesis))
		over := median(synthesis) / must(coding.Penalty(r, dct.Basis()))
		assert.True(t, ratio[0] < over && over < ratio[1], "at %v it loses %v times what the DCT does", share, over)
	}
}

// Sources that are not stationary, but have a tridiagonal generator of 2n−3 free parameters.
func TestFitReachesTheStatisticalLimit(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes many fits")
	}
	const n, count = 48, 200
	chain := kit.Jacobi(n, func(i int) float64 { return 2 * math.Sin(float64(i)/6) }, func(i int) float64 { return 1 + math.Cos(float64(i)/9)/2 })
	limit := (2*n - 3) / (2 * count * n * math.Ln2)
	for name, r := range map[string]mat.Matrix{
		"Hahn": must(models.Heat(must(generators.Hahn(n, 2, 2)), 0.003)), "drifting chain": must(models.Heat(chain, 1)),
	} {
		random := kit.Rand(2)
		var fit, klt []float64
		for range 7 {
			x := kit.Draw(random, count, r)
			fit = append(fit, must(coding.Penalty(r, must(transforms.Fit(t.Context(), x)).Basis()))/limit)
			klt = append(klt, must(coding.Penalty(r, must(transforms.KLT(must(sample.SecondMoment(x)))).Basis()))/limit)
		}
		t.Logf("%s: Fit is at %.2f times the limit, and the sample KLT at %.1f", name, median(fit), median(klt))
		assert.Less(t, median(fit), 1.1, name)
		assert.Greater(t, median(klt), 8.0, name)
	}
}
