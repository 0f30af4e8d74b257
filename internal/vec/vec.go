// Package vec holds the vector kernels. All slices of one call have the same length.
package vec

import "math"

// Dot returns Σ x[i]·y[i].
func Dot(x, y []float64) float64 {
	var s float64
	for i, v := range x {
		s += v * y[i]
	}
	return s
}

// Norm returns the Euclidean norm of x, whose squares must not overflow.
func Norm(x []float64) float64 { return math.Sqrt(Dot(x, x)) }

// Axpy adds a·x to dst.
func Axpy(dst []float64, a float64, x []float64) {
	for i, v := range x {
		dst[i] += a * v
	}
}

// Scale sets dst to a·x. The two may be the same slice.
func Scale(dst []float64, a float64, x []float64) {
	for i, v := range x {
		dst[i] = a * v
	}
}

// MaxAbs returns the largest magnitude in x, or NaN if x holds a NaN.
func MaxAbs(x []float64) float64 {
	var m float64
	for _, v := range x {
		m = max(m, math.Abs(v))
	}
	return m
}

// Stencil adds x[i]·a[i] − s·y[i] to dst[i]: one diagonal's share of a row of a commutator.
func Stencil(dst, x, a, y []float64, s float64) {
	for i, v := range x {
		dst[i] += v*a[i] - s*y[i]
	}
}

// StencilAdjoint adds x[i]·c[i] to dst[i] and returns Σ y[i]·c[i].
func StencilAdjoint(dst, x, y, c []float64) float64 {
	var s float64
	for i, v := range c {
		dst[i] += x[i] * v
		s += y[i] * v
	}
	return s
}
