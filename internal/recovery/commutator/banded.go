package commutator

import (
	"math"

	"github.com/commutant/commutant/internal/kernel/parallel"
	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/matrix/dense"
	"github.com/commutant/commutant/internal/recovery/basis"
)

// A pass reads R row by row, which memory serves fastest. Each generator
// visits a strip of rows while that is in the second cache level, and a piece
// of a row of C stays in the first.
const (
	stripEntries = 1 << 15
	pieceLength  = 1024
	// maxTasks bounds the number of partial results of a pass.
	maxTasks = 8
)

// banded is the operator over symmetric generators of a small bandwidth b.
//
// C = [R,A] is antisymmetric, and with a_o[j] = A[j+o][j] for |o| ≤ b,
//
//	C[i][j] = Σ_o R[i][j+o]·a_o[j] − a_o[i]·R[i+o][j].
//
// One pass over the upper triangle of R forms a piece of a row of C, sends it
// back through the adjoint of that sum, and drops it.
type banded struct {
	r     dense.Matrix
	basis *basis.Basis
	// firstRow is row 0 of R between margins of b zeros. Every other row may
	// run into its neighbours, since a_o[j] is zero there.
	firstRow []float64
	values   []float64 // on the pattern
}

func newBanded(r dense.Matrix, b *basis.Basis) *banded {
	firstRow := make([]float64, b.N+2*b.Bandwidth)
	copy(firstRow[b.Bandwidth:], r.Row(0))
	return &banded{r: r, basis: b, firstRow: firstRow, values: make([]float64, len(b.Pattern))}
}

func (o *banded) Apply(dst, x dense.Matrix) []float64 {
	n, b, pattern := o.basis.N, o.basis.Bandwidth, o.basis.Pattern
	tasks, height := min(maxTasks, max(1, 2*((n+256)/512))), 2*b+1
	// The work space holds the diagonals of each generator, and then those of each task's share of each result.
	work, values := dense.Borrow((1+tasks)*x.Rows*height, n), o.values
	defer work.Release()
	diagonals := func(set, k int) dense.Matrix {
		d := work.Matrix
		d.Rows, d.Data = height, d.Data[(set*x.Rows+k)*height*d.Stride:][:height*d.Stride]
		return d
	}
	for k := range x.Rows {
		o.basis.Expand(values, x.Row(k))
		a := diagonals(0, k)
		clear(a.Data)
		for p, at := range pattern {
			a.Set(b+int(at.Row-at.Col), int(at.Col), values[p])
		}
	}

	shares := dense.New(tasks, x.Rows)
	parallel.For(tasks, func(task int) {
		// The tasks get equal areas of the triangle.
		edge := func(t int) int { return n - int(float64(n)*math.Sqrt(1-float64(t)/float64(tasks))) }
		last, strip := min(edge(task+1), n-1), max(1, stripEntries/n)
		for k := range x.Rows {
			clear(diagonals(1+task, k).Data)
		}
		for top := edge(task); top < last; top += strip {
			for k := range x.Rows {
				shares.Row(task)[k] += o.block(diagonals(1+task, k), diagonals(0, k), top, min(top+strip, last))
			}
		}
	})

	energies := make([]float64, x.Rows)
	for k := range x.Rows {
		g := diagonals(1, k)
		for task := range tasks {
			energies[k] += 2 * shares.At(task, k)
			if task > 0 {
				vec.Axpy(g.Data, 1, diagonals(1+task, k).Data)
			}
		}
		for p, at := range pattern {
			values[p] = 2 * g.At(b+int(at.Row-at.Col), int(at.Col))
		}
		o.basis.Restrict(dst.Row(k), values)
	}
	return energies
}

// block takes the entries of C above the diagonal in rows [top, bottom). It
// adds their adjoint to g and returns their sum of squares.
func (o *banded) block(g, a dense.Matrix, top, bottom int) (energy float64) {
	n, b := o.basis.N, o.basis.Bandwidth
	var buffer [pieceLength]float64
	for i := top; i < bottom; i++ {
		for lo := i + 1; lo < n; lo += pieceLength {
			hi := min(n, lo+pieceLength)
			c := buffer[:hi-lo]
			clear(c)
			// row[s:] is R[i][lo+o:] for o = s−b.
			row := o.firstRow[lo:]
			if i > 0 {
				row = o.r.Data[i*n+lo-b:]
			}
			for s := range a.Rows {
				diagonal := a.Data[s*a.Stride:]
				other := o.r.Data[min(max(i+s-b, 0), n-1)*n:]
				vec.Stencil(c, row[s:s+len(c)], diagonal[lo:hi], other[lo:hi], diagonal[i])
			}
			energy += vec.Dot(c, c)
			for s := range g.Rows {
				diagonal := g.Data[s*g.Stride:]
				other := o.r.Data[min(max(i+s-b, 0), n-1)*n:]
				diagonal[i] -= vec.StencilAdjoint(diagonal[lo:hi], row[s:s+len(c)], other[lo:hi], c)
			}
		}
	}
	return energy
}

func (o *banded) Assemble(m dense.Matrix) {
	n := float64(o.basis.N)
	assemble(m, o, o.r, o.basis, n*n*float64(2*o.basis.Bandwidth+1)/8)
}
