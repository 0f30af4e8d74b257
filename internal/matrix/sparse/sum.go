package sparse

import (
	"gonum.org/v1/gonum/mat"
)

// Sum returns Σ weights[k]·terms[k] for n×n terms. It is sparse if the terms
// are, and a mat.Symmetric if every term is.
func Sum(n int, weights []float64, terms ...mat.Matrix) mat.Matrix {
	count, symmetric := 0, true
	for _, a := range terms {
		Visit(a, func(int, int, float64) { count++ })
		_, ok := a.(mat.Symmetric)
		symmetric = symmetric && ok
	}
	if count/n > max(3, n/4) {
		data := make([]float64, n*n)
		for k, a := range terms {
			Visit(a, func(i, j int, v float64) { data[i*n+j] += weights[k] * v })
		}
		if symmetric {
			return mat.NewSymDense(n, data)
		}
		return mat.NewDense(n, n, data)
	}
	entries := make([]Entry, 0, count)
	for k, a := range terms {
		Visit(a, func(i, j int, v float64) { entries = append(entries, Entry{i, j, weights[k] * v}) })
	}
	if symmetric {
		return Symmetric{New(n, entries)}
	}
	return New(n, entries)
}
