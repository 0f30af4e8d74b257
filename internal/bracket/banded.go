package bracket

import (
	"github.com/commutant/commutant/internal/basis"
	"github.com/commutant/commutant/internal/dense"
	"github.com/commutant/commutant/internal/parallel"
	"github.com/commutant/commutant/internal/vec"
)

// A pass works through R in panels of columns, so that the diagonals of a
// generator stay in the first cache level, and in strips of rows, so that R
// stays in the second while each generator visits it.
const (
	panelWidth  = 256
	stripHeight = 64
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
	work     []float64
}

func newBanded(r dense.Matrix, b *basis.Basis) *banded {
	firstRow := make([]float64, b.N+2*b.Bandwidth)
	copy(firstRow[b.Bandwidth:], r.Row(0))
	return &banded{r: r, basis: b, firstRow: firstRow}
}

func (o *banded) Apply(dst, x dense.Matrix) []float64 {
	n, b, pattern := o.basis.N, o.basis.Bandwidth, o.basis.Pattern
	panels, height := (n+panelWidth-1)/panelWidth, 2*b+1
	// The work space holds the diagonals of each generator, and then those of each panel's share of each result.
	stride := n + 8
	size := (1 + panels) * x.Rows * height * stride
	if cap(o.work) < size {
		o.work = make([]float64, size)
	}
	diagonals := func(set, k int) dense.Matrix {
		return dense.Matrix{Rows: height, Cols: n, Stride: stride, Data: o.work[(set*x.Rows+k)*height*stride:][:height*stride]}
	}
	values := make([]float64, len(pattern))
	for k := range x.Rows {
		o.basis.Expand(values, x.Row(k))
		a := diagonals(0, k)
		clear(a.Data)
		for p, at := range pattern {
			a.Set(b+int(at.Row-at.Col), int(at.Col), values[p])
		}
	}

	shares := dense.New(panels, x.Rows)
	parallel.For(panels, func(task int) {
		panel := panels - 1 - task // the tallest first
		lo, hi := panel*panelWidth, min(n, (panel+1)*panelWidth)
		for k := range x.Rows {
			clear(diagonals(1+panel, k).Data)
		}
		for top := 0; top < hi-1; top += stripHeight {
			for k := range x.Rows {
				shares.Row(panel)[k] += o.block(diagonals(1+panel, k), diagonals(0, k), top, min(top+stripHeight, hi-1), lo, hi)
			}
		}
	})

	energies := make([]float64, x.Rows)
	for k := range x.Rows {
		g := diagonals(1, k)
		for panel := range panels {
			energies[k] += 2 * shares.At(panel, k)
			if panel > 0 {
				vec.Axpy(g.Data, 1, diagonals(1+panel, k).Data)
			}
		}
		for p, at := range pattern {
			values[p] = 2 * g.At(b+int(at.Row-at.Col), int(at.Col))
		}
		o.basis.Restrict(dst.Row(k), values)
	}
	return energies
}

// block takes the entries of C above the diagonal in rows [top, bottom) and
// columns [lo, hi). It adds their adjoint to g and returns their sum of squares.
func (o *banded) block(g, a dense.Matrix, top, bottom, lo, hi int) (energy float64) {
	n, b := o.basis.N, o.basis.Bandwidth
	var buffer [panelWidth]float64
	for i := top; i < bottom; i++ {
		j := max(lo, i+1)
		c := buffer[:hi-j]
		clear(c)
		// row[s:] is R[i][j+o:] for o = s−b.
		row := o.firstRow[j:]
		if i > 0 {
			row = o.r.Data[i*n+j-b:]
		}
		for s := range a.Rows {
			diagonal := a.Data[s*a.Stride:]
			other := o.r.Data[min(max(i+s-b, 0), n-1)*n:]
			vec.Stencil(c, row[s:s+len(c)], diagonal[j:hi], other[j:hi], diagonal[i])
		}
		energy += vec.Dot(c, c)
		for s := range g.Rows {
			diagonal := g.Data[s*g.Stride:]
			other := o.r.Data[min(max(i+s-b, 0), n-1)*n:]
			diagonal[i] -= vec.StencilAdjoint(diagonal[j:hi], row[s:s+len(c)], other[j:hi], c)
		}
	}
	return energy
}

func (o *banded) Assemble() dense.Matrix {
	n := float64(o.basis.N)
	return assemble(o, o.r, o.basis, n*n*float64(2*o.basis.Bandwidth+1)/8)
}
