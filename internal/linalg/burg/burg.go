// Package burg fits autoregressive models by Burg's method.
//
// Every sum that the method takes over the rows of a data matrix is a quadratic
// form in their second moments, so it works from those alone.
//
// A sample has one part if it is real, and two if it is complex. The matrices
// of complex samples are real forms, as package realform defines them.
package burg

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/dense"
)

// MaxOrder is the highest order that Choose considers.
const MaxOrder = 256

// Fit returns the model of an order below n for the second moments r of n samples, in
// O(n·order²). The order is lower if the prediction error falls to rounding first.
func Fit(r dense.Matrix, parts, order int) Model {
	size, ones := r.Rows, slices.Repeat([]float64{1}, r.Rows)
	// sums adds up the blocks of r along its diagonal that hold m+1 neighbouring samples.
	sums := dense.New(parts*(order+1), parts*(order+1))
	border := func(m int) {
		for i := parts * m; i < parts*(m+1); i++ {
			row := sums.Row(i)[:parts*(m+1)]
			vec.AxpyRows(row, ones[:size/parts-m], r.Data[i*r.Stride:], parts*(r.Stride+1))
			for j, v := range row {
				sums.Set(j, i, v)
			}
		}
	}
	border(0)
	trace := sums.Data[0]
	model, filter := Model{Parts: parts, Variance: trace / float64(size/parts)}, []complex128{1}
	for m := 1; m <= order; m++ {
		w := parts * m
		for i := range w {
			vec.Axpy(sums.Row(i)[:w], -1, r.Row(size - w + i)[size-w:])
		}
		border(m)
		// The backward error is bᴴx on the first m samples of a block, and the forward one fᴴx on the last m.
		b, f := model.weights(filter), model.weights(reversed(filter))
		image, later := make([]float64, w+parts), make([]float64, w)
		vec.DotRows(image, sums.Data, sums.Stride, b)
		vec.DotRows(later, sums.Data[parts*(sums.Stride+1):], sums.Stride, f)
		energy := vec.Dot(b, image[:w]) + vec.Dot(f, later)
		image = image[parts:]
		if energy <= 8*check.Eps*trace*vec.Dot(b, b) {
			break
		}
		var cross float64
		for i := 0; parts == 2 && i < w; i += 2 {
			cross += f[i]*image[i+1] - f[i+1]*image[i]
		}
		k := complex(-2*vec.Dot(f, image)/energy, -2*cross/energy)
		const limit = 1 - 4*check.Eps
		if size := cmplx.Abs(k); size > limit {
			k = complex(real(k)/size*limit, imag(k)/size*limit)
		}
		model.Reflections, filter = append(model.Reflections, k), extend(filter, k)
	}
	return model
}

// Choose returns the model whose order has the least information criterion, for moments of count rows.
func Choose(r dense.Matrix, parts int, count float64) Model {
	// Akaike's price for a coefficient is 2. Real signals have heavier tails than he assumes.
	const price = 3
	n := r.Rows / parts
	model := Fit(r, parts, min(n-1, MaxOrder))
	var criterion, least float64
	order := 0
	for i, k := range model.Reflections {
		if criterion += float64(parts) * (count*float64(n-1-i)*math.Log(unexplained(k)) + price); criterion < least {
			order, least = i+1, criterion
		}
	}
	model.Reflections, model.Evidence = model.Reflections[:order], -least
	return model
}
