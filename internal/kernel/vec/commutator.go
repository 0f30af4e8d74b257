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

// adjointGo is Adjoint where there is no kernel.
func (o *CommutatorRow) adjointGo(lo, n int) (energy float64) {
	if len(o.Scalars) != 3 {
		return o.adjointByStencils(lo, n)
	}
	own := o.own()[lo : n+2]
	right := own[2:]
	piece := func(x []float64, start int) []float64 { return x[start+lo:][:len(right)] }
	up, down := piece(o.R, 0), piece(o.R, 2*o.RStride)
	a0, a1, a2 := piece(o.A, 0), piece(o.A, o.AStride), piece(o.A, 2*o.AStride)
	g0, g1, g2 := piece(o.G, 0), piece(o.G, o.AStride), piece(o.G, 2*o.AStride)
	s, r0, r1 := (*[3]float64)(o.Scalars), own[0], own[1]
	var d0, d1, d2 float64
	for j, r2 := range right {
		c := (float64(r0*a0[j]) - float64(s[0]*up[j])) + (float64(r1*a1[j]) - float64(s[1]*r1)) + (float64(r2*a2[j]) - float64(s[2]*down[j]))
		energy += c * c
		d0, d1, d2 = d0+up[j]*c, d1+r1*c, d2+down[j]*c
		g0[j] += r0 * c
		g1[j] += r1 * c
		g2[j] += r2 * c
		r0, r1 = r1, r2
	}
	o.Dots[0], o.Dots[1], o.Dots[2] = d0, d1, d2
	return energy
}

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
