package harmonic_test

import (
	"fmt"
	"math"

	"github.com/commutant/commutant/transforms/continuum/harmonic"
)

// An isotropic field has one variance for each degree ℓ, shared by 2ℓ+1 harmonics.
func ExampleSphere() {
	sphere, _ := harmonic.Sphere(7)
	r, _ := sphere.Covariance(func(angle float64) float64 { return math.Exp(2 * math.Cos(angle)) })
	t, _ := sphere.Transform().Measure(r)
	fmt.Printf("%.2f\n", t.Variances()[:9])
	// Output: [22.79 12.24 12.24 12.24 4.42 4.42 4.42 4.42 4.42]
}

// The frequencies of a drum tend to the zeros of the Bessel functions.
func ExampleDisc() {
	disc, _ := harmonic.Disc(64, 5)
	fmt.Printf("%.2f\n", disc.Frequencies()[:6])
	// Output: [2.40 3.83 3.83 5.14 5.14 5.52]
}

// The scale-invariant kernel min(s,t)/max(s,t) has the Mellin spectrum 2/(1+σ²).
func ExampleRay() {
	ray, _ := harmonic.Ray(400, math.Pi/50)
	r, _ := ray.Covariance(func(logRatio float64) float64 { return math.Exp(-logRatio) })
	t, _ := ray.Transform().Measure(r)
	for _, k := range []int{0, 8, 16} {
		fmt.Printf("σ = %.0f: variance %.2f\n", ray.Frequencies()[k], t.Variances()[k])
	}
	// Output:
	// σ = 0: variance 2.00
	// σ = 1: variance 1.00
	// σ = 2: variance 0.40
}
