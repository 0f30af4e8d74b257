// Package eigen solves dense symmetric eigenproblems.
//
// Inputs are finite and are not changed; both triangles are filled. Eigenvalues
// ascend, and each eigenvector is a row.
package eigen

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/check"
	"github.com/commutant/commutant/internal/dense"
)

// Symmetric returns the eigenvalues and eigenvectors of a.
func Symmetric(a dense.Matrix) (values []float64, vectors dense.Matrix, err error) {
	var e mat.EigenSym
	if !e.Factorize(a.Sym(), true) {
		return nil, dense.Matrix{}, fmt.Errorf("%w: symmetric eigenvectors", check.ErrNoConvergence)
	}
	var v mat.Dense
	e.VectorsTo(&v)
	return e.Values(nil), dense.Transposed(dense.Matrix(v.RawMatrix())), nil
}

// Values returns the eigenvalues of a.
func Values(a dense.Matrix) ([]float64, error) {
	values, _, err := Symmetric(a)
	return values, err
}
