package dense

import (
	"github.com/commutant/commutant/internal/kernel/parallel"
	"github.com/commutant/commutant/internal/kernel/vec"
)

// SolveUpper replaces each row x of b by op(U)⁻¹x, for U the upper triangle of u.
func SolveUpper(u Matrix, op Op, b Matrix) {
	if b.Rows == 0 || b.Cols == 0 {
		return
	}
	if b.Rows < 2*stepColumns {
		solveHalves(u, op, b, false)
		return
	}
	// Many rows are solved in independent groups, which never wait for each other.
	size := evenSize(b.Rows, min(b.Rows/2+1, 4*stepColumns), stepRows)
	parallel.For(ceilDiv(b.Rows, size), func(group int) {
		solveHalves(u, op, b.RowSlice(group*size, min((group+1)*size, b.Rows)), true)
	})
}

// SolveCholesky replaces each row x of b by (UᵀU)⁻¹x.
func SolveCholesky(u, b Matrix) {
	SolveUpper(u, T, b)
	SolveUpper(u, N, b)
}

// solveHalves cuts U in two, so that nearly all of it is read by products, once for all rows of b.
func solveHalves(u Matrix, op Op, b Matrix, serial bool) {
	n := u.Rows
	switch {
	case n <= 128 && b.Rows <= 3:
		solveRows(u, op, b)
	case n <= 128:
		solveTransposed(u, op, b)
	default:
		h := roundUp(n/2, line)
		u0, u1 := u.Slice(0, h, 0, h), u.Slice(h, n, h, n)
		b0, b1 := b.Slice(0, b.Rows, 0, h), b.Slice(0, b.Rows, h, n)
		if op == N {
			u0, u1, b0, b1 = u1, u0, b1, b0
		}
		solveHalves(u0, op, b0, serial)
		p := product{c: b1, a: b0, b: u.Slice(0, h, h, n), opA: N, opB: !op, alpha: -1, beta: 1, serial: serial}
		p.run()
		solveHalves(u1, op, b1, serial)
	}
}

// solveRows is SolveUpper with vectors that run along the rows of U.
func solveRows(u Matrix, op Op, b Matrix) {
	for step := range u.Rows {
		i := step
		if op == N {
			i = u.Rows - 1 - step
		}
		row := u.Data[i*u.Stride+i : i*u.Stride+u.Cols]
		reciprocal, rest := 1/row[0], row[1:]
		for r := range b.Rows {
			x := b.Data[r*b.Stride+i:][:len(row)]
			if op == N {
				x[0] = (x[0] - vec.Dot(rest, x[1:])) * reciprocal
			} else {
				x[0] *= reciprocal
				vec.Axpy(x[1:], -x[0], rest)
			}
		}
	}
}

// solveTransposed is SolveUpper with vectors that run across the right-hand sides.
func solveTransposed(u Matrix, op Op, b Matrix) {
	n := u.Rows
	buffer, near := Borrow(n, min(b.Rows, stepColumns)), Borrow(n, n)
	defer buffer.Release()
	defer near.Release()
	for i := 0; i < n; i += stepRows {
		end := min(i+stepRows, n)
		Copy(near.Slice(i, end, i, n), u.Slice(i, end, i, n))
	}
	for i := 0; i < b.Rows; i += stepColumns {
		part := b.RowSlice(i, min(i+stepColumns, b.Rows))
		x := buffer.Slice(0, n, 0, part.Rows)
		transposeSmall(x, part)
		substitute(near.Matrix, op, x)
		transposeSmall(part, x)
	}
}
