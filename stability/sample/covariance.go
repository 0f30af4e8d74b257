// Package sample estimates covariances from data. Each row of a data matrix is one observation.
package sample

import (
	"cmp"
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/dense"
)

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
	if err != nil {
		return dense.Matrix{}, err
	}
	if err := check.Entries("the covariance", n, n); err != nil {
		return dense.Matrix{}, fmt.Errorf("%w; transforms.PCA finds its modes without forming it", err)
	}
	return check.View("the observations", x)
}
