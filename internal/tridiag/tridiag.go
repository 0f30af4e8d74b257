// Package tridiag solves the eigenproblem of a symmetric tridiagonal matrix,
// given by its diagonal d and its off-diagonal e, one shorter.
//
// Inputs are finite and are not changed. Eigenvalues ascend, and each
// eigenvector is a row of the destination, whose old contents do not matter.
package tridiag

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/gonum"

	"github.com/commutant/commutant/internal/check"
	"github.com/commutant/commutant/internal/dense"
)

// Values returns all eigenvalues.
func Values(d, e []float64) ([]float64, error) {
	values := slices.Clone(d)
	if !(gonum.Implementation{}).Dsterf(len(d), values, slices.Clone(e)) {
		return nil, fmt.Errorf("%w: tridiagonal eigenvalues", check.ErrNoConvergence)
	}
	return values, nil
}

// Eigen returns all eigenvalues and stores the eigenvectors in the n×n matrix vectors.
func Eigen(vectors dense.Matrix, d, e []float64) ([]float64, error) {
	n := len(d)
	values, z := slices.Clone(d), dense.New(n, n)
	if !(gonum.Implementation{}).Dsteqr(lapack.EVTridiag, n, values, slices.Clone(e), z.Data, n, make([]float64, 2*n)) {
		return nil, fmt.Errorf("%w: tridiagonal eigenvectors", check.ErrNoConvergence)
	}
	dense.Transpose(vectors, z)
	return values, nil
}

// Select returns eigenvalues first, …, first+k−1 and stores their eigenvectors in the k×n matrix vectors.
func Select(vectors dense.Matrix, d, e []float64, first int) ([]float64, error) {
	all := dense.New(len(d), len(d))
	values, err := Eigen(all, d, e)
	if err != nil {
		return nil, err
	}
	for i := range vectors.Rows {
		copy(vectors.Row(i), all.Row(first+i))
	}
	return values[first : first+vectors.Rows], nil
}
