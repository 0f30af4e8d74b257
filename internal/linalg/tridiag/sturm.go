package tridiag

import (
	"math"

	"github.com/commutant/commutant/internal/kernel/isa"
)

// shifts is the number of Sturm sequences that run side by side.
const shifts = 32

// freeShifts returns the number of shifts, a power of two, that cost little more than one.
func freeShifts() int {
	return [...]int{isa.Portable: 4, isa.NEON: 4, isa.AVX2: shifts / 2, isa.AVX512: shifts}[isa.Active]
}

// maxInverse bounds a reciprocal pivot. That moves a zero pivot by less than a
// rounding error of T.
const maxInverse = 8 / eps

// sturm holds what the pivots of T − x tell of each shift x. The assembly knows its layout.
type sturm struct {
	x     [shifts]float64
	g, h  [shifts]float64 // Σ 1/(x − λ) and Σ 1/(x − λ)² over the eigenvalues
	below [shifts]uint64  // the number of negative pivots, and so of eigenvalues below x
}

// invert returns the bounded reciprocal of a pivot.
func invert(pivot float64) float64 {
	if p := 1 / pivot; p*p <= maxInverse*maxInverse {
		return p
	}
	return math.Copysign(maxInverse, pivot)
}

// evaluateGo adds to the sums of the first count shifts. The determinant is the
// product of the pivots, so g and h are sums of their logarithmic derivatives.
func (s *sturm) evaluateGo(t *normalized, count int) {
	var inverses, slopes, curvatures [shifts]float64
	for i, d := range t.d {
		for j, x := range s.x[:count] {
			ratio := t.e2[i] * inverses[j]
			p := invert(d - x - ratio)
			g := (ratio*slopes[j] - 1) * p
			h := ratio*curvatures[j]*p + g*g
			inverses[j], slopes[j], curvatures[j] = p, g, h+g*g
			s.g[j] += g
			s.h[j] += h
			s.below[j] += math.Float64bits(p) >> 63
		}
	}
}

// sample is one shift of a sturm.
type sample struct {
	x, g, h float64
	below   int
}

// fill completes samples whose x is set.
func (s *sturm) fill(t *normalized, samples []sample) {
	for len(samples) > 0 {
		*s = sturm{}
		count := min(shifts, len(samples))
		for j := range count {
			s.x[j] = samples[j].x
		}
		s.evaluate(t, count)
		for j := range count {
			samples[j] = sample{s.x[j], s.g[j], s.h[j], int(s.below[j])}
		}
		samples = samples[count:]
	}
}

// laguerre returns the length of Laguerre's step from s to the next of n
// eigenvalues in a direction, ±1. It falls short, and converges cubically.
func (s sample) laguerre(n, direction float64) float64 {
	return n / (math.Sqrt((n-1)*max(0, n*s.h-s.g*s.g)) - direction*s.g)
}
