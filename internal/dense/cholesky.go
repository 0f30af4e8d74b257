package dense

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/gonum"
)

// Cholesky overwrites the upper triangle of a with U such that a = UᵀU, and
// reports whether a is positive definite. The lower triangle is left undefined.
func Cholesky(a Matrix) bool {
	return gonum.Implementation{}.Dpotrf(blas.Upper, a.Rows, a.Data, a.Stride)
}

// SolveUpper replaces each row x of b by op(U)⁻¹x, for U the upper triangle of u.
func SolveUpper(u Matrix, op Op, b Matrix) {
	for i := range b.Rows {
		blas64.Implementation().Dtrsv(blas.Upper, op.blas(), blas.NonUnit, u.Rows, u.Data, u.Stride, b.Row(i), 1)
	}
}

// SolveCholesky replaces each row x of b by (UᵀU)⁻¹x.
func SolveCholesky(u, b Matrix) {
	SolveUpper(u, T, b)
	SolveUpper(u, N, b)
}
