package burg

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/commutant/commutant/internal/matrix/dense"
)

// Model is a stationary autoregressive process.
type Model struct {
	// Parts is 1 for a real process and 2 for a complex one. Variance is that of each part.
	Parts    int
	Variance float64
	// Reflections holds one coefficient for each order, each below 1 in magnitude.
	Reflections []complex128
	// Evidence is by how much its information criterion is below that of white noise, if Choose made it.
	Evidence float64
}

// unexplained returns 1 − |k|², the share of the prediction error that a reflection leaves.
func unexplained(k complex128) float64 {
	size := cmplx.Abs(k)
	return (1 - size) * (1 + size)
}

// reversed returns the conjugates of a filter's coefficients, last first.
func reversed(filter []complex128) []complex128 {
	r := make([]complex128, len(filter))
	for i, a := range filter {
		r[len(r)-1-i] = cmplx.Conj(a)
	}
	return r
}

// extend returns the prediction-error filter of the next order, by Levinson's step.
func extend(filter []complex128, k complex128) []complex128 {
	next := append(slices.Clone(filter), 0)
	for i, a := range filter {
		next[len(filter)-i] += k * cmplx.Conj(a)
	}
	return next
}

// weights returns the parts of the coefficients.
func (m Model) weights(filter []complex128) []float64 {
	w := make([]float64, 0, m.Parts*len(filter))
	for _, a := range filter {
		if w = append(w, real(a)); m.Parts == 2 {
			w = append(w, imag(a))
		}
	}
	return w
}

// set sets entry (i, j) of the matrix whose real form is a.
func (m Model) set(a dense.Matrix, i, j int, v complex128) {
	if m.Parts == 1 {
		a.Set(i, j, real(v))
		return
	}
	upper, lower := a.Row(2 * i)[2*j:], a.Row(2*i + 1)[2*j:]
	upper[0], upper[1], lower[0], lower[1] = real(v), -imag(v), imag(v), real(v)
}

// Covariance returns the Toeplitz covariance of n samples.
//
// The lags are the free response of the normalised lattice. Its steps are
// rotations, so rounding does not grow as it does in the recursion on the lags,
// and the result is semidefinite to rounding however sharp the spectrum is.
func (m Model) Covariance(n int) dense.Matrix {
	cosines := make([]complex128, len(m.Reflections))
	for i, k := range m.Reflections {
		cosines[i] = complex(math.Sqrt(unexplained(k)), 0)
	}
	r, backward := dense.New(m.Parts*n, m.Parts*n), make([]complex128, len(cosines)+1)
	backward[0] = complex(m.Variance, 0)
	for lag := range n {
		for j := range n - lag {
			m.set(r, j, j+lag, cmplx.Conj(backward[0]))
		}
		var forward complex128
		for i, k := range slices.Backward(m.Reflections) {
			forward, backward[i+1] = cosines[i]*forward-k*backward[i], cmplx.Conj(k)*forward+cosines[i]*backward[i]
		}
		backward[0] = forward
	}
	dense.Mirror(r)
	return r
}

// Precision returns a positive multiple of the inverse of Covariance. Its bandwidth is the order.
func (m Model) Precision(n int) dense.Matrix {
	whitener, filter, residual := dense.New(m.Parts*n, m.Parts*n), []complex128{1}, 1.0
	for t := range n {
		if 0 < t && t <= len(m.Reflections) {
			k := m.Reflections[t-1]
			filter, residual = extend(filter, k), residual*unexplained(k)
		}
		scale := complex(1/math.Sqrt(residual), 0)
		for i, a := range filter {
			m.set(whitener, t, t-i, a*scale)
		}
	}
	return dense.Product(whitener, dense.T, whitener, dense.N)
}
