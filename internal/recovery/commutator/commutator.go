// Package commutator applies and assembles the pencil's M: the map from a
// generator A to the projection of [R,[R,A]] onto the space.
//
// M squares the conditioning of the commutator. Applying it through the
// commutator itself keeps the digits that its assembled entries lose.
package commutator

import (
	"github.com/commutant/commutant/internal/kernel/parallel"
	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/matrix/dense"
)

// sparseShare is how many times faster the packed product works than a sum of
// rows. A matrix that is fuller than its reciprocal counts as dense.
const sparseShare = 16

// Commutator sets dst to RA − AR for a symmetric r, with scratch as work space.
// It skips the zeros of a sparse a.
func Commutator(dst, r, a, scratch dense.Matrix) {
	n, nonzero := r.Rows, 0
	for i := range n {
		for _, v := range a.Row(i) {
			if v != 0 {
				nonzero++
			}
		}
	}
	if nonzero > n*n/sparseShare && nonzero > n {
		dense.Mul(dst, 1, r, dense.N, a, dense.N, 0)
		dense.Mul(dst, -1, a, dense.N, r, dense.N, 1)
		return
	}
	// RA is the transpose of AᵀR, which is a sum of rows as AR is.
	dense.Transpose(dst, a)
	clear(scratch.Data)
	addRows(scratch, 1, dst, r)
	dense.Transpose(dst, scratch)
	addRows(dst, -1, a, r)
}

// addRows adds sign·a·r to dst.
func addRows(dst dense.Matrix, sign float64, a, r dense.Matrix) {
	parallel.Ranges(a.Rows, 2*a.Cols, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			for k, v := range a.Row(i) {
				if v != 0 {
					vec.Axpy(dst.Row(i), sign*v, r.Row(k))
				}
			}
		}
	})
}
