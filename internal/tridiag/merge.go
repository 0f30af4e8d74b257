package tridiag

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/commutant/commutant/internal/dense"
	"github.com/commutant/commutant/internal/parallel"
	"github.com/commutant/commutant/internal/vec"
)

// side says in which half of its node a row has entries.
type side uint8

const (
	leftSide side = iota
	bothSides
	rightSide
	deflated // the row is already an eigenvector of the whole node
)

// merge turns the eigenpairs of the two halves into those of the node. In the
// basis of the halves' eigenvectors, the node is diag(d) + ρzzᵀ.
func (p *node) merge(half int, coupling float64) error {
	rho, sign := math.Abs(coupling), math.Copysign(1, coupling)
	for i := range p.d {
		if i < half {
			p.z[i], p.sides[i] = p.vectors.At(i, half-1), leftSide
		} else {
			p.z[i], p.sides[i] = sign*p.vectors.At(i, half), rightSide
		}
	}
	kept := p.deflate(rho)
	k := len(kept)
	if k == 0 {
		return nil
	}
	eq, roots := secular{p.poles[:k], p.weights[:k]}, p.roots[:k]
	for j, i := range kept {
		eq.poles[j], eq.weights[j] = p.d[i], rho*p.z[i]*p.z[i]
	}
	var failed atomic.Bool
	parallel.Ranges(k, 16*k, func(lo, hi int) {
		for j := lo; j < hi; j++ {
			var ok bool
			if roots[j], ok = eq.solve(j); !ok {
				failed.Store(true)
			}
		}
	})
	if failed.Load() {
		return errValues
	}
	parallel.Ranges(k, 4*k, func(lo, hi int) {
		for j := lo; j < hi; j++ {
			p.z[kept[j]] = math.Copysign(math.Sqrt(eq.exactWeight(j, roots)), p.z[kept[j]])
		}
	})
	p.combine(half, kept)
	return nil
}

// deflate sets aside the rows that the rank-one term leaves alone, to rounding:
// those with a tiny z, and one of each pair with nearly equal d, after a
// rotation that moves its z to the other. It returns the rest by ascending d.
func (p *node) deflate(rho float64) []int {
	tolerance := 2 * eps * max(vec.MaxAbs(p.d), rho, negligible)
	d, z, kept := p.d, p.z, p.kept[:0]
	ascending(p.order, d)
	for _, j := range p.order {
		if rho*math.Abs(z[j]) <= tolerance {
			p.sides[j] = deflated
			continue
		}
		if len(kept) > 0 {
			i := kept[len(kept)-1]
			if gap := d[j] - d[i]; math.Abs(gap*z[i]*z[j]) <= tolerance*(z[i]*z[i]+z[j]*z[j]) {
				c, s, r := givens(z[j], z[i])
				rotate(p.vectors.Row(i), p.vectors.Row(j), c, s)
				d[i], d[j], z[j] = d[i]+s*s*gap, d[j]-s*s*gap, r
				if p.sides[i] != p.sides[j] {
					p.sides[j] = bothSides
				}
				p.sides[i], kept = deflated, kept[:len(kept)-1]
			}
		}
		kept = append(kept, j)
	}
	return kept
}

// combine replaces the kept rows by the eigenvectors Σ z[i]/(λ − d[i])·row i,
// one for each root λ, and puts them first in the node.
func (p *node) combine(half int, kept []int) {
	n, k := len(p.d), len(kept)

	// With the rows grouped by side, each half of the product skips the zeros.
	rows := p.order[:0]
	var ends [deflated]int
	for s := range deflated {
		for _, i := range kept {
			if p.sides[i] == s {
				rows = append(rows, i)
			}
		}
		ends[s] = len(rows)
	}
	leftEnd, rightStart := ends[bothSides], ends[leftSide]
	left := dense.Wrap(leftEnd, half, p.old[:leftEnd*half])
	right := dense.Wrap(k-rightStart, n-half, p.old[leftEnd*half:][:(k-rightStart)*(n-half)])
	poles, z := p.poles[:k], p.weights[:k]
	parallel.Ranges(k, n, func(lo, hi int) {
		for j := lo; j < hi; j++ {
			i := rows[j]
			poles[j], z[j] = p.d[i], p.z[i]
			if j < leftEnd {
				copy(left.Row(j), p.vectors.Row(i)[:half])
			}
			if j >= rightStart {
				copy(right.Row(j-rightStart), p.vectors.Row(i)[half:])
			}
		}
	})
	p.vacate(k)

	for start := 0; start < k; start += panelRows {
		end := min(k, start+panelRows)
		panel := dense.Wrap(end-start, k, p.panel[:(end-start)*k])
		parallel.Ranges(panel.Rows, 4*k, func(lo, hi int) {
			for j := lo; j < hi; j++ {
				x, r := panel.Row(j), p.roots[start+j]
				for i, pole := range poles {
					x[i] = z[i] / r.above(pole)
				}
				vec.Scale(x, 1/vec.Norm(x), x)
				p.d[start+j] = r.origin + r.offset
			}
		})
		product(p.vectors.Slice(start, end, 0, half), panel.Slice(0, panel.Rows, 0, leftEnd), left)
		product(p.vectors.Slice(start, end, half, n), panel.Slice(0, panel.Rows, rightStart, k), right)
	}
}

// vacate moves the deflated pairs among the first k into the places of kept
// rows further down.
func (p *node) vacate(k int) {
	free := k
	for i, s := range p.sides[:k] {
		if s == deflated {
			free += slices.IndexFunc(p.sides[free:], func(s side) bool { return s != deflated })
			p.d[free] = p.d[i]
			copy(p.vectors.Row(free), p.vectors.Row(i))
			free++
		}
	}
}

// product sets c to ab, which is zero if b has no rows.
func product(c, a, b dense.Matrix) {
	if b.Rows > 0 {
		dense.Mul(c, 1, a, dense.N, b, dense.N, 0)
		return
	}
	for i := range c.Rows {
		clear(c.Row(i))
	}
}
