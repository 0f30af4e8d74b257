package dense

import (
	"math"

	"github.com/commutant/commutant/internal/kernel/parallel"
	"github.com/commutant/commutant/internal/kernel/vec"
)

// Cholesky overwrites the upper triangle of a with U such that a = UᵀU, and
// reports whether a is positive definite. The lower triangle is left undefined.
func Cholesky(a Matrix) bool {
	n := a.Rows
	if n <= 4*stepRows {
		return factorSteps(a)
	}
	size := 96
	switch {
	case n <= 192:
		size = n
	case n > 1500:
		size = packedDepth
	}
	buffer := Borrow(size, size)
	defer buffer.Release()
	for i := 0; i < n; i += size {
		end := min(i+size, n)
		diagonal, u := a.Slice(i, end, i, end), buffer.Slice(0, end-i, 0, end-i)
		Copy(u, diagonal)
		if !factorSteps(u) {
			return false
		}
		Copy(diagonal, u)
		panel := a.Slice(i, end, end, n)
		SolveColumns(u, panel)
		MulUpper(a.Slice(end, n, end, n), -1, panel, T, panel, N, 1)
	}
	return true
}

// factorSteps is Cholesky for a matrix that fits in the cache.
func factorSteps(a Matrix) bool {
	n := a.Rows
	var coef [stepRows]float64
	for i0 := 0; i0 < n; i0 += stepRows {
		i1 := min(i0+stepRows, n)
		subtract(a.Slice(i0, i1, i0, n), a.Slice(0, i0, i0, i1), T, a.Slice(0, i0, i0, n))
		for i := i0; i < i1; i++ {
			for k := i0; k < i; k++ {
				coef[k-i0] = -a.At(k, i)
			}
			// Every row of a step starts at its first column, which keeps the vectors in line.
			row := a.Row(i)[i0:]
			clear(row[:i-i0])
			vec.AxpyRows(row, coef[:i-i0], a.Data[i0*a.Stride+i0:], a.Stride)
			pivot := row[i-i0]
			if !(pivot > 0) {
				return false
			}
			root := math.Sqrt(pivot)
			vec.Scale(row, 1/root, row)
			row[i-i0] = root
		}
	}
	return true
}

// SolveColumns replaces x by U⁻ᵀx, a few columns at a time.
func SolveColumns(u, x Matrix) {
	if x.Cols == 0 {
		return
	}
	parallel.Ranges(ceilDiv(x.Cols, stepColumns), u.Rows*u.Rows*stepColumns/32, func(lo, hi int) {
		buffer := Borrow(x.Rows, stepColumns)
		defer buffer.Release()
		for j := lo * stepColumns; j < min(hi*stepColumns, x.Cols); j += stepColumns {
			part := x.Slice(0, x.Rows, j, min(j+stepColumns, x.Cols))
			y := buffer.Slice(0, part.Rows, 0, part.Cols)
			Copy(y, part)
			substitute(u, T, y)
			Copy(part, y)
		}
	})
}
