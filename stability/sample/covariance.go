// Package sample estimates covariances from data. Each row of a data matrix is one observation.
package sample

import (
	"cmp"
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/dense"
)

// Windows cuts a signal into rows of n samples that start hop samples apart.
// With hop = n they do not overlap. Samples after the last whole window are left out.
func Windows(signal []float64, n, hop int) (*mat.Dense, error) {
	if len(signal) == 0 {
		return nil, fmt.Errorf("%w: the signal has no sample", check.ErrEmpty)
	}
	err := cmp.Or(check.Count("the window length", n, 1, len(signal)), check.AtLeast("the hop", float64(hop), 1), check.Finite("the signal", signal))
	if err != nil {
		return nil, err
	}
	count := (len(signal)-n)/hop + 1
	if err := check.Entries("the matrix of windows", count, n); err != nil {
		return nil, err
	}
	x := dense.New(count, n)
	for i := range count {
		copy(x.Row(i), signal[i*hop:])
	}
	return x.Dense(), nil
}

// Covariance returns the sample covariance of N ≥ 2 observations: centred on
// their mean, and divided by N−1. A large mean costs no accuracy.
func Covariance(x mat.Matrix) (*mat.SymDense, error) {
	var a Accumulator
	if err := a.Add(x); err != nil {
		return nil, err
	}
	return a.covariance(a.scatter)
}

// SecondMoment returns XᵀX/N, the sample covariance of observations whose mean is known to be zero.
func SecondMoment(x mat.Matrix) (*mat.SymDense, error) {
	rows, err := observations(x)
	if err != nil {
		return nil, err
	}
	r := dense.New(rows.Cols, rows.Cols)
	dense.MulUpper(r, 1/float64(rows.Rows), rows, dense.T, rows, dense.N, 0)
	// Whatever is not finite in x or in the result shows on the diagonal.
	for i := range r.Rows {
		if !check.IsFinite(r.At(i, i)) {
			_, err := check.Largest("the observations", rows)
			return nil, cmp.Or(err, errOverflow)
		}
	}
	return r.Sym(), nil
}

var errOverflow = fmt.Errorf("%w: the covariance overflows; scale the observations down", check.ErrNotFinite)

// observations returns the unchecked entries of x, for reading only, if their covariance can be stored.
func observations(x mat.Matrix) (dense.Matrix, error) {
	_, n, err := check.Dims("the observations", x)
	if err == nil {
		err = check.Entries("the covariance", n, n)
	}
	if err != nil {
		return dense.Matrix{}, err
	}
	return check.View("the observations", x)
}
