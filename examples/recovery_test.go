package examples_test

import (
	"fmt"
	"log"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/coding"
	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/spectrum"
	"github.com/commutant/commutant/transforms"
)

func must[T any](v T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return v
}

func report(t, reference *transforms.Transform) {
	d, a := t.Diagnosis(), must(transforms.Align(t.Basis(), reference.Basis()))
	fmt.Printf("%v match, gap %.3e, least overlap %.6f\n", d.Match, d.Gap, slices.Min(a.Best))
}

// Band-limited noise hides Slepian's tridiagonal matrix. Most of its variances
// are equal to rounding, so a dense eigensolver cannot find its modes.
func Example_slepian() {
	r := must(models.Sinc(48, 0.1))
	dpss := must(transforms.DPSS(48, 4.8, 48))
	report(must(transforms.Recover(r, generators.Tridiagonal(48))), dpss)
	dense := must(transforms.Align(must(transforms.KLT(r)).Basis(), dpss.Basis()))
	fmt.Println("a dense eigensolver finds every mode:", slices.Min(dense.Best) > 0.99)
	// Output:
	// exact match, gap 4.685e-06, least overlap 1.000000
	// a dense eigensolver finds every mode: false
}

// The heat kernel of a birth-and-death chain gives back the Hahn polynomials.
func Example_hahn() {
	r := must(models.Heat(must(generators.Hahn(40, 2, 2)), 0.03))
	report(must(transforms.Recover(r, generators.Tridiagonal(40))), must(transforms.Hahn(40, 2, 2)))
	// Output: exact match, gap 5.306e-06, least overlap 1.000000
}

// Diffusion between reflecting ends gives back the DCT-II.
func Example_cosine() {
	r := must(models.Heat(generators.Neumann(40), 0.3))
	report(must(transforms.Recover(r, generators.Tridiagonal(40))), must(transforms.DCT(40)))
	// Output: exact match, gap 1.440e-04, least overlap 1.000000
}

// A hierarchical covariance gives back, nearly, the Haar wavelets.
func Example_haar() {
	r := must(models.Heat(must(generators.Multiscale(64, 0.7, 0.002)), 0.15))
	report(must(transforms.Recover(r, generators.Hierarchical(64))), must(transforms.Haar(64)))
	// Output: exact match, gap 1.408e-07, least overlap 0.999970
}

// This kernel is not stationary, but it commutes with the reflection, which
// splits the signals into even and odd ones and no further.
func Example_mixedKernel() {
	const n = 64
	r := must(models.MixedKernel(n, 2, 0.5))
	candidates := []mat.Matrix{generators.Translation(n), generators.Reflection(n), generators.Dilation(n), generators.Position(n)}
	for k, name := range []string{"translation", "reflection", "dilation", "modulation"} {
		fmt.Printf("%-11s δ = %.4f\n", name, must(pencil.Residual(r, candidates[k])))
	}
	t := must(transforms.Recover(r, must(generators.Span(candidates...))))
	fmt.Printf("%v match, in %d parts\n", t.Diagnosis().Match, t.Diagnosis().Parts)
	// Output:
	// translation δ = 0.0208
	// reflection  δ = 0.0000
	// dilation    δ = 0.0364
	// modulation  δ = 0.0584
	// exact match, in 2 parts
}

// bandPass returns a covariance whose generator lies 45% of the way from Fourier to cosine.
func bandPass(n int) mat.Matrix {
	between := must(transforms.Interpolate(generators.Periodic(n), generators.Neumann(n), 0.45))
	return must(models.Function(between.Generator(), func(x float64) float64 { return math.Exp(-(x-1)*(x-1)/0.18) + 0.001 }))
}

// Between the Fourier and the cosine basis, the 2×2 pencil finds the blend that is the KLT.
func Example_fourierToCosine() {
	fourier, cosine, r := generators.Periodic(64), generators.Neumann(64), bandPass(64)
	best := must(transforms.BestWeight(r, fourier, cosine))
	ideal := must(coding.Compaction(r, must(transforms.KLT(r)).Basis(), 8))
	for _, alpha := range []float64{1e-6, best.Alpha, 1} {
		t := must(transforms.Interpolate(fourier, cosine, alpha))
		fmt.Printf("α = %.2f: eight modes hold %.3f of what the KLT's do\n", alpha, must(coding.Compaction(r, t.Basis(), 8))/ideal)
	}
	// Output:
	// α = 0.00: eight modes hold 0.992 of what the KLT's do
	// α = 0.45: eight modes hold 1.000 of what the KLT's do
	// α = 1.00: eight modes hold 0.958 of what the KLT's do
}

// Halfway between the cosine and the Haar generator lies a transform that is provably not sinusoidal.
func Example_cosineToHaar() {
	cosine, haar := generators.Neumann(64), must(generators.Multiscale(64, 0.7, 0.002))
	t := must(transforms.Interpolate(cosine, haar, 0.5))
	r := must(models.Heat(t.Generator(), 0.15))
	fmt.Printf("α = %.3f\n", must(transforms.BestWeight(r, cosine, haar)).Alpha)
	fmt.Printf("mean overlap with the DCT %.2f, with Haar %.2f\n",
		must(transforms.Align(t.Basis(), must(transforms.DCT(64)).Basis())).Mean,
		must(transforms.Align(t.Basis(), must(transforms.Haar(64)).Basis())).Mean)
	certified, _, err := spectrum.NotSinusoidal(r)
	fmt.Println("not sinusoidal:", must(certified, err))
	// Output:
	// α = 0.500
	// mean overlap with the DCT 0.80, with Haar 0.37
	// not sinusoidal: true
}

// fourierCosine returns a mixture of two heat kernels, with the given share of the periodic one.
func fourierCosine(n int, share float64) mat.Matrix {
	return must(models.Mixture([]float64{share, 1 - share}, must(models.Heat(generators.Periodic(n), 0.3)), must(models.Heat(generators.Neumann(n), 0.3))))
}

// No generator commutes with a mixture of two covariances, but a blend of their generators comes close.
func Example_mixture() {
	r := fourierCosine(64, 0.5)
	t := must(transforms.Recover(r, must(generators.Span(generators.Periodic(64), generators.Neumann(64)))))
	fmt.Printf("%v match, δ = %.4e\n", t.Diagnosis().Match, t.Diagnosis().Residual)
	fmt.Printf("bits per sample over the KLT: %.0e, against %.0e for the DCT\n",
		must(coding.Penalty(r, t.Basis())), must(coding.Penalty(r, must(transforms.DCT(64)).Basis())))
	// Output:
	// approximate match, δ = 1.7265e-05
	// bits per sample over the KLT: 6e-08, against 3e-04 for the DCT
}
