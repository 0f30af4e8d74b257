// Package burg fits autoregressive models by Burg's method.
//
// Every sum that the method takes over the rows of a data matrix is a quadratic
// form in their second moments, so it works from those alone.
package burg

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/dense"
)

// MaxOrder is the highest order that Choose considers.
const MaxOrder = 256

// Model is a stationary autoregressive process.
type Model struct {
	Variance float64
	// Reflections holds one coefficient for each order, each strictly between −1 and 1.
	Reflections []float64
	// Evidence is by how much its information criterion is below that of white noise, if Choose made it.
	Evidence float64
}

// Fit returns the model of an order below n for the n×n second moments r, in
// O(n·order²). The order is lower if the prediction error falls to rounding first.
func Fit(r dense.Matrix, order int) Model {
	n := r.Rows
	// sums adds up the blocks of r along its diagonal that hold m+1 neighbouring samples.
	sums := dense.New(order+1, order+1)
	for t := range n {
		sums.Data[0] += r.At(t, t)
	}
	trace := sums.Data[0]
	model, filter := Model{Variance: trace / float64(n)}, []float64{1}
	for m := 1; m <= order; m++ {
		for i := range m {
			vec.Axpy(sums.Row(i)[:m], -1, r.Row(n - m + i)[n-m:])
		}
		for t := range n - m {
			vec.Axpy(sums.Row(m)[:m+1], 1, r.Row(t + m)[t:t+m+1])
		}
		for i := range m {
			sums.Set(i, m, sums.At(m, i))
		}
		reversed := slices.Clone(filter)
		slices.Reverse(reversed)
		var cross, energy float64
		for i := range m {
			backward := vec.Dot(sums.Row(i + 1)[:m], filter)
			cross += reversed[i] * backward
			energy += reversed[i]*vec.Dot(sums.Row(i + 1)[1:m+1], reversed) + filter[i]*vec.Dot(sums.Row(i)[:m], filter)
		}
		if energy <= 8*check.Eps*trace*floats.Dot(filter, filter) {
			break
		}
		const limit = 1 - 4*check.Eps
		k := min(max(-2*cross/energy, -limit), limit)
		model.Reflections, filter = append(model.Reflections, k), extend(filter, k)
	}
	return model
}

// Choose returns the model whose order has the least information criterion, for moments of count rows.
func Choose(r dense.Matrix, count float64) Model {
	// Akaike's price for a coefficient is 2. Real signals have heavier tails than he assumes.
	const price = 3
	model := Fit(r, min(r.Rows-1, MaxOrder))
	var criterion, least float64
	order := 0
	for i, k := range model.Reflections {
		if criterion += count*float64(r.Rows-1-i)*math.Log1p(-k*k) + price; criterion < least {
			order, least = i+1, criterion
		}
	}
	model.Reflections, model.Evidence = model.Reflections[:order], -least
	return model
}

// extend returns the prediction-error filter of the next order, by Levinson's step.
func extend(filter []float64, k float64) []float64 {
	next := append(slices.Clone(filter), 0)
	for i, a := range filter {
		next[len(filter)-i] += k * a
	}
	return next
}

// Covariance returns the Toeplitz covariance of n samples.
func (m Model) Covariance(n int) dense.Matrix {
	lags, filter, residual := make([]float64, n), []float64{1}, m.Variance
	lags[0] = m.Variance
	for t := 1; t < n; t++ {
		for i, a := range filter[1:] {
			lags[t] -= a * lags[t-1-i]
		}
		if t <= len(m.Reflections) {
			k := m.Reflections[t-1]
			lags[t] -= k * residual
			filter, residual = extend(filter, k), residual*(1-k*k)
		}
	}
	return dense.Toeplitz(lags)
}

// Precision returns a positive multiple of the inverse of Covariance. Its bandwidth is the order.
func (m Model) Precision(n int) dense.Matrix {
	whitener, filter, residual := dense.New(n, n), []float64{1}, 1.0
	for t := range n {
		if 0 < t && t <= len(m.Reflections) {
			k := m.Reflections[t-1]
			filter, residual = extend(filter, k), residual*(1-k*k)
		}
		for i, a := range filter {
			whitener.Set(t, t-i, a/math.Sqrt(residual))
		}
	}
	return dense.Product(whitener, dense.T, whitener, dense.N)
}
