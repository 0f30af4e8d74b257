package vec

// CommutatorRow is a row of the commutator of a dense R and a band matrix
// with 2b+1 diagonals. Its entries are
//
//	c[j] = Σ_s R[b·RStride+j+s−b]·A[s·AStride+j] − Scalars[s]·R[s·RStride+j],  s ≤ 2b.
//
// Both products are rounded, so that equal ones cancel exactly.
type CommutatorRow struct {
	R, A, G          []float64
	RStride, AStride int
	// Scalars and Dots have 2b+1 entries.
	Scalars, Dots []float64
}

// Adjoint forms c[j] for lo ≤ j < n, and returns their sum of squares. It adds
// R[b·RStride+j+s−b]·c[j] to G[s·AStride+j], and sets Dots[s] to Σ R[s·RStride+j]·c[j].
func (o *CommutatorRow) Adjoint(lo, n int) float64 {
	last := len(o.Scalars) - 1
	_, _, _, _ = o.R[last*o.RStride+n-1], o.A[last*o.AStride+n-1], o.G[last*o.AStride+n-1], o.Dots[last]
	return o.adjoint(lo, n)
}

// own returns the middle row of R, from b entries before its start.
func (o *CommutatorRow) own() []float64 { return o.R[len(o.Scalars)/2*(o.RStride-1):] }

// adjointByStencils takes pieces that stay in the first cache level.
func (o *CommutatorRow) adjointByStencils(lo, n int) (energy float64) {
	var buffer [512]float64
	own := o.own()
	clear(o.Dots)
	for ; lo < n; lo += len(buffer) {
		c := buffer[:min(len(buffer), n-lo)]
		clear(c)
		for s, scalar := range o.Scalars {
			Stencil(c, own[lo+s:][:len(c)], o.A[s*o.AStride+lo:], o.R[s*o.RStride+lo:], scalar)
		}
		energy += Dot(c, c)
		for s := range o.Scalars {
			o.Dots[s] += StencilAdjoint(o.G[s*o.AStride+lo:], own[lo+s:], o.R[s*o.RStride+lo:], c)
		}
	}
	return energy
}
