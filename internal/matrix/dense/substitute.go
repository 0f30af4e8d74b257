package dense

import "github.com/commutant/commutant/internal/kernel/vec"

const (
	// stepRows is the number of rows that a substitution finishes with vector
	// operations, after one product has removed all earlier rows from them.
	stepRows = 8
	// stepColumns is the number of right-hand sides that are substituted together.
	stepColumns = 96
)

// substitute replaces x by op(U)⁻¹x, for matrices that fit in the cache.
func substitute(u Matrix, op Op, x Matrix) {
	n := u.Rows
	var coef [stepRows]float64
	// finish removes the solved rows [k0, k1) from row i and divides by its pivot.
	finish := func(i, k0, k1 int) {
		row := x.Row(i)
		for k := k0; k < k1; k++ {
			if op == T {
				coef[k-k0] = -u.At(k, i)
			} else {
				coef[k-k0] = -u.At(i, k)
			}
		}
		if k0 < k1 {
			vec.AxpyRows(row, coef[:k1-k0], x.Data[k0*x.Stride:], x.Stride)
		}
		vec.Scale(row, 1/u.At(i, i), row)
	}
	for done := 0; done < n; done += stepRows {
		if op == T {
			i0, i1 := done, min(done+stepRows, n)
			subtract(x.RowSlice(i0, i1), u.Slice(0, i0, i0, i1), T, x.RowSlice(0, i0))
			for i := i0; i < i1; i++ {
				finish(i, i0, i)
			}
		} else {
			i0, i1 := max(n-done-stepRows, 0), n-done
			subtract(x.RowSlice(i0, i1), u.Slice(i0, i1, i1, n), N, x.RowSlice(i1, n))
			for i := i1 - 1; i >= i0; i-- {
				finish(i, i+1, i1)
			}
		}
	}
}

// subtract takes op(a)·b from c. All three are in the cache, so nothing is packed.
func subtract(c, a Matrix, op Op, b Matrix) {
	if b.Rows == 0 {
		return
	}
	g := activeGeometry()
	s := strip{
		n: c.Cols, k: b.Rows, alpha: -1, beta: 1,
		aRow: a.Stride, aStep: 1, b: b.Data, bStep: b.Stride, bPanel: g.panel, cRow: c.Stride,
	}
	if op == T {
		s.aRow, s.aStep = 1, a.Stride
	}
	for i := 0; i < c.Rows; i += g.rows {
		s.m, s.a, s.c = min(g.rows, c.Rows-i), a.Data[i*s.aRow:], c.Data[i*c.Stride:]
		s.run()
	}
}
