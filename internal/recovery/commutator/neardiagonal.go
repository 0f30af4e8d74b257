package commutator

import (
	"math"

	"github.com/commutant/commutant/internal/kernel/parallel"
	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/matrix/dense"
	"github.com/commutant/commutant/internal/recovery/basis"
)

func (o *banded) Lags() []float64 {
	const rows = 32
	n := o.basis.N
	lags := make([]float64, n)
	for k := range rows {
		i := (2*k + 1) * n / (2 * rows)
		for j, v := range o.r.Row(i) {
			lags[max(i-j, j-i)] += v * v
		}
	}
	return lags
}

// NearDiagonal sums the equations C[i][j] = 0 with 0 < j−i ≤ width. They are
// some of those that make up M, so the result is no larger than M and has at
// least its kernel. Each involves only the members that touch index i or j.
func (o *banded) NearDiagonal(width int) *Band {
	n, d := o.basis.N, o.basis.Dim()
	terms, _ := termsOf(o.basis, false)
	starts, order := basis.Buckets(n, len(terms), func(t int) int32 { return terms[t].col })
	byCol := make([]term, len(terms))
	for p, t := range order {
		byCol[p] = terms[t]
	}
	reach := 0
	for i := range n {
		first, last := int32(d), int32(0)
		for _, t := range byCol[starts[i]:starts[min(i+width+1, n)]] {
			first, last = min(first, t.member), max(last, t.member)
		}
		reach = max(reach, int(last-first))
	}
	if reach > d/2 || len(terms) > 2*len(o.basis.Pattern) {
		return nil
	}

	band := &Band{rows: dense.New(d, reach+1)}
	var equation []term
	for i := range n {
		ri := o.r.Row(i)
		for j := i + 1; j <= min(i+width, n-1); j++ {
			rj := o.r.Row(j)
			equation = equation[:0]
			for _, t := range byCol[starts[i]:starts[i+1]] {
				equation = append(equation, term{member: t.member, value: -t.value * rj[t.row]})
			}
			for _, t := range byCol[starts[j]:starts[j+1]] {
				equation = append(equation, term{member: t.member, value: t.value * ri[t.row]})
			}
			for _, t := range equation {
				row := band.rows.Row(int(t.member))
				for _, u := range equation {
					if u.member <= t.member {
						row[reach-int(t.member-u.member)] += 2 * t.value * u.value
					}
				}
			}
		}
	}
	return band
}

// Band is a symmetric band matrix. Each row ends on the diagonal.
type Band struct{ rows dense.Matrix }

// Largest returns the largest diagonal entry.
func (b *Band) Largest() (largest float64) {
	for i := range b.rows.Rows {
		largest = max(largest, b.rows.At(i, b.rows.Cols-1))
	}
	return largest
}

// Factor overwrites the matrix with the lower Cholesky factor of itself plus
// shift·I, with reciprocals on the diagonal. It reports whether that is positive definite.
func (b *Band) Factor(shift float64) bool {
	reach := b.rows.Cols - 1
	for i := range b.rows.Rows {
		row, first := b.rows.Row(i), max(0, reach-i)
		for s := first; s < reach; s++ {
			above := b.rows.Row(i - reach + s)
			row[s] = (row[s] - vec.Dot(row[first:s], above[reach-(s-first):reach])) * above[reach]
		}
		pivot := row[reach] + shift - vec.Dot(row[first:reach], row[first:reach])
		if !(pivot > 0) {
			return false
		}
		row[reach] = 1 / math.Sqrt(pivot)
	}
	return true
}

// Solve divides each row of x by the factored matrix.
func (b *Band) Solve(x dense.Matrix) {
	d, reach := b.rows.Rows, b.rows.Cols-1
	parallel.Ranges(x.Rows, 2*d*reach, func(lo, hi int) {
		for k := lo; k < hi; k++ {
			v := x.Row(k)
			for i := range d {
				row, count := b.rows.Row(i), min(i, reach)
				v[i] = (v[i] - vec.Dot(row[reach-count:reach], v[i-count:i])) * row[reach]
			}
			for i := d - 1; i >= 0; i-- {
				row, count := b.rows.Row(i), min(i, reach)
				v[i] *= row[reach]
				vec.Axpy(v[i-count:i], -v[i], row[reach-count:reach])
			}
		}
	})
}
