package bracket

import (
	"github.com/commutant/commutant/internal/basis"
	"github.com/commutant/commutant/internal/dense"
	"github.com/commutant/commutant/internal/parallel"
	"github.com/commutant/commutant/internal/vec"
)

// term is one nonzero entry of one member of a basis.
type term struct {
	row, col, member int32
	value            float64
}

// termsOf lists the entries of the members in order. Member k has terms[starts[k]:starts[k+1]].
func termsOf(b *basis.Basis) (terms []term, starts []int) {
	terms, starts = make([]term, 0, len(b.Pattern)), make([]int, b.Dim()+1)
	for k, m := range b.Members {
		for p, v := range m.Values {
			if at := b.Pattern[m.Offset+p]; v != 0 {
				terms = append(terms, term{at.Row, at.Col, int32(k), v})
			}
		}
		starts[k+1] = len(terms)
	}
	return terms, starts
}

// assemble returns the upper triangle of M by the cheaper of two ways. One
// application of op costs as much as applyCost pairs of terms.
func assemble(op Operator, r dense.Matrix, b *basis.Basis, applyCost float64) dense.Matrix {
	var count float64
	for _, m := range b.Members {
		count += float64(len(m.Values))
	}
	if count*count/2 > float64(b.Dim())*applyCost {
		return byColumns(op, b.Dim())
	}
	return structured(r, b)
}

// structured assembles M without forming a commutator. With S = R², the unit
// matrices E_ab and E_cd contribute S_ac·[b=d] + [a=c]·S_db − 2·R_ac·R_db.
func structured(r dense.Matrix, b *basis.Basis) dense.Matrix {
	n, d := b.N, b.Dim()
	terms, starts := termsOf(b)
	rowStarts, byRow := basis.Buckets(n, len(terms), func(t int) int32 { return terms[t].row })
	colStarts, byCol := basis.Buckets(n, len(terms), func(t int) int32 { return terms[t].col })
	square := func(i, j int32) float64 { return vec.Dot(r.Row(int(i)), r.Row(int(j))) }
	if perRow := len(terms) / n; perRow*perRow > max(n/sparseShare, 9) {
		s := dense.Product(r, dense.N, r, dense.N)
		square = func(i, j int32) float64 { return s.At(int(i), int(j)) }
	}
	m := dense.New(d, d)
	parallel.Ranges(d, 2*len(terms)*(1+len(terms)/d), func(lo, hi int) {
		for k := lo; k < hi; k++ {
			row := m.Row(k)
			for _, t := range terms[starts[k]:starts[k+1]] {
				// Between symmetric members, a term and its mirror image give the same.
				if b.Symmetric && t.row > t.col {
					continue
				} else if b.Symmetric && t.row < t.col {
					t.value *= 2
				}
				addProducts(row, -2*t.value, r.Row(int(t.row)), r.Row(int(t.col)), terms[starts[k]:])
				for _, p := range byCol[colStarts[t.col]:colStarts[t.col+1]] {
					if u := terms[p]; u.member >= t.member {
						row[u.member] += t.value * u.value * square(t.row, u.row)
					}
				}
				for _, p := range byRow[rowStarts[t.row]:rowStarts[t.row+1]] {
					if u := terms[p]; u.member >= t.member {
						row[u.member] += t.value * u.value * square(t.col, u.col)
					}
				}
			}
		}
	})
	return m
}

func addProducts(dst []float64, weight float64, left, right []float64, terms []term) {
	for i := range terms {
		u := &terms[i]
		dst[u.member] += weight * u.value * left[u.row] * right[u.col]
	}
}
