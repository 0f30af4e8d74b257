// Package eigen solves dense symmetric and Hermitian eigenproblems.
//
// Inputs are finite and are not changed; both triangles are filled. Eigenvalues
// ascend, and each eigenvector is a row.
package eigen

import (
	"fmt"
	"math"

	"github.com/commutant/commutant/internal/linalg/tridiag"
	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/dense"
)

// Symmetric returns the eigenvalues and eigenvectors of a.
func Symmetric(a dense.Matrix) (values []float64, vectors dense.Matrix, err error) {
	values, v, err := solve(splitOf(a))
	return values, v.plane[0], err
}

// Hermitian returns the eigenvalues and eigenvectors of A = re + i·im.
// Row k of vre + i·vim is the unit vector v with A·v = values[k]·v.
func Hermitian(re, im dense.Matrix) (values []float64, vre, vim dense.Matrix, err error) {
	values, v, err := solve(splitOf(re, im))
	return values, v.plane[0], v.plane[1], err
}

// Values returns the eigenvalues of a.
func Values(a dense.Matrix) ([]float64, error) { return solveValues(splitOf(a)) }

// HermitianValues returns the eigenvalues of re + i·im.
func HermitianValues(re, im dense.Matrix) ([]float64, error) { return solveValues(splitOf(re, im)) }

func solve(a split) ([]float64, split, error) {
	n := a.rows()
	vectors := split{count: a.count}
	if n == 0 {
		return nil, vectors, nil
	}
	r := reduce(a)
	defer r.release()
	for p := range a.count {
		vectors.plane[p] = dense.New(n, n)
	}
	values, err := tridiag.Divide(vectors.plane[0], r.d, r.e)
	if err == nil {
		err = restoreScale(values, r.exponent)
	}
	if err != nil {
		return nil, split{}, err
	}
	r.backTransform(&vectors)
	return values, vectors, nil
}

func solveValues(a split) ([]float64, error) {
	if a.rows() == 0 {
		return nil, nil
	}
	r := reduce(a)
	defer r.release()
	values, err := tridiag.Values(r.d, r.e)
	if err == nil {
		err = restoreScale(values, r.exponent)
	}
	if err != nil {
		return nil, err
	}
	return values, nil
}

func restoreScale(values []float64, exponent int) error {
	unit := math.Ldexp(1, exponent)
	for i := range values {
		if values[i] *= unit; !check.IsFinite(values[i]) {
			return fmt.Errorf("%w: an eigenvalue overflows; scale the matrix down", check.ErrNotFinite)
		}
	}
	return nil
}
