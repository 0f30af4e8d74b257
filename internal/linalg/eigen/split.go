package eigen

import "github.com/commutant/commutant/internal/matrix/dense"

// split is split-complex storage: a real matrix in one plane, or a complex one in
// two, its real and its imaginary part. A product of planes p and q belongs to plane
// p^q, with the sign that productSign gives, so one loop over real kernels serves both kinds.
type split struct {
	count int
	plane [2]dense.Matrix
}

func splitOf(parts ...dense.Matrix) split {
	m := split{count: len(parts)}
	copy(m.plane[:], parts)
	return m
}

// productSign returns −1 for i·i, and otherwise 1.
func productSign(p, q int) float64 { return float64(1 - 2*(p&q)) }

// conjugateSign returns the factor by which conjugation multiplies plane p.
func conjugateSign(p int) float64 { return float64(1 - 2*p) }

// borrow returns temporary planes, with undefined entries, and the storage to release.
func borrow(count, rows, cols int) (split, dense.Scratch) {
	s := dense.Borrow(count*rows, cols)
	m := split{count: count}
	for p := range count {
		m.plane[p] = s.RowSlice(p*rows, (p+1)*rows)
	}
	return m, s
}

func (m *split) rows() int { return m.plane[0].Rows }

// row returns row i of plane p, from column j on.
func (m *split) row(p, i, j int) []float64 {
	a := &m.plane[p]
	return a.Data[i*a.Stride+j : i*a.Stride+a.Cols]
}

// from returns the storage of plane p from entry (i, j) on.
func (m *split) from(p, i, j int) []float64 { return m.plane[p].Data[i*m.plane[p].Stride+j:] }

func (m *split) slice(i0, i1, j0, j1 int) split {
	s := split{count: m.count}
	for p := range m.count {
		s.plane[p] = m.plane[p].Slice(i0, i1, j0, j1)
	}
	return s
}

// realProduct is one of the products of package dense.
type realProduct func(c dense.Matrix, alpha float64, a dense.Matrix, opA dense.Op, b dense.Matrix, opB dense.Op, beta float64)

// multiply sets c to alpha·opA(a)·opB(b) + beta·c, where a transpose also conjugates.
func multiply(mul realProduct, c split, alpha float64, a split, opA dense.Op, b split, opB dense.Op, beta float64) {
	for p := range c.count {
		for q := range c.count {
			sign := productSign(p, q)
			if opA == dense.T {
				sign *= conjugateSign(p)
			}
			if opB == dense.T {
				sign *= conjugateSign(q)
			}
			mul(c.plane[p^q], sign*alpha, a.plane[p], opA, b.plane[q], opB, beta)
		}
		beta = 1
	}
}
