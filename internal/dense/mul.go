package dense

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
)

// Op says whether a factor enters a product as it is or transposed.
type Op bool

// The two values of Op.
const (
	N Op = false
	T Op = true
)

func (op Op) shape(m Matrix) (rows, cols int) {
	if op == T {
		return m.Cols, m.Rows
	}
	return m.Rows, m.Cols
}

func (op Op) blas() blas.Transpose {
	if op == T {
		return blas.Trans
	}
	return blas.NoTrans
}

// Mul sets c to alpha·opA(a)·opB(b) + beta·c. With beta = 0, c is not read.
// c must not overlap a or b.
func Mul(c Matrix, alpha float64, a Matrix, opA Op, b Matrix, opB Op, beta float64) {
	if c.Rows == 0 || c.Cols == 0 {
		return
	}
	if _, k := opA.shape(a); k == 0 {
		for i := range c.Rows {
			for j := range c.Cols {
				c.Set(i, j, beta*c.At(i, j))
			}
		}
		return
	}
	blas64.Gemm(opA.blas(), opB.blas(), alpha, blas64.General(a), blas64.General(b), beta, blas64.General(c))
}

// Product returns opA(a)·opB(b) in new storage.
func Product(a Matrix, opA Op, b Matrix, opB Op) Matrix {
	rows, _ := opA.shape(a)
	_, cols := opB.shape(b)
	c := New(rows, cols)
	Mul(c, 1, a, opA, b, opB, 0)
	return c
}

// MulUpper is Mul for a product that is known to be symmetric. It computes the
// upper triangle of c alone, and leaves the rest undefined.
func MulUpper(c Matrix, alpha float64, a Matrix, opA Op, b Matrix, opB Op, beta float64) {
	Mul(c, alpha, a, opA, b, opB, beta)
}
