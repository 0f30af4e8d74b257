package infer

import (
	"context"
	"math"
	"slices"

	"github.com/commutant/commutant/generators/perm"
	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/linalg/assign"
	"github.com/commutant/commutant/internal/matrix/dense"
)

// grow extends a seed to a permutation, in O(n³). The column that is most strongly
// linked to those placed so far goes next, to where those links are kept best.
func (f *features) grow(start seed) perm.Perm {
	n := f.unlike.Rows
	p, taken := perm.Perm(slices.Repeat([]int{-1}, n)), make([]bool, n)
	// Row i of from has the links of i to the placed columns, and that of to its links to their images.
	from, to, width := dense.New(n, 2*n), dense.New(n, 2*n), 0
	fromSquares, toSquares := make([]float64, n), make([]float64, n)
	place := func(u, v int) {
		p[u], taken[v] = v, true
		for _, link := range f.links {
			for i := range n {
				a, b := link.At(u, i), link.At(v, i)
				from.Set(i, width, a)
				to.Set(i, width, b)
				fromSquares[i] += a * a
				toSquares[i] += b * b
			}
			width++
		}
	}
	for k, u := range start.from {
		if p[u] < 0 {
			place(u, start.to[k])
		}
	}
	for width < 2*n {
		u, v, least := -1, -1, math.Inf(1)
		for i, image := range p {
			if image < 0 && (u < 0 || fromSquares[i] > fromSquares[u]) {
				u = i
			}
		}
		for j := range n {
			if taken[j] {
				continue
			}
			if cost := f.unlike.At(u, j) + toSquares[j] - 2*vec.Dot(from.Row(u)[:width], to.Row(j)[:width]); cost < least {
				v, least = j, cost
			}
		}
		place(u, v)
	}
	return p
}

// improve mends the early choices of grow. It assigns all columns anew, each to
// where it best keeps its links to the others as they stand, and then exchanges the
// images of pairs. It keeps from[k] at to[k], and may overwrite p.
func (f *features) improve(ctx context.Context, p perm.Perm, from, to []int) perm.Perm {
	cost := f.costs(p, from, to)
	for round := 0; round < 6 && ctx.Err() == nil; round++ {
		next := perm.Perm(assign.Least(cost))
		if f.mismatch(next) >= f.mismatch(p) {
			break
		}
		p, cost = next, f.costs(next, from, to)
	}
	for round := 0; round < len(p) && ctx.Err() == nil; round++ {
		a, b, least := 0, 0, -ridge
		for i := range p {
			for j := range i {
				change := cost.At(i, p[j]) + cost.At(j, p[i]) - cost.At(i, p[i]) - cost.At(j, p[j])
				for _, link := range f.links {
					// The costs count the pair's own link as lost, but it is kept.
					change -= 4 * link.At(i, j) * link.At(p[i], p[j])
				}
				if change < least {
					a, b, least = i, j, change
				}
			}
		}
		if a == b {
			break
		}
		for _, link := range f.links {
			for i := range p {
				weight := 2 * (link.At(a, i) - link.At(b, i))
				vec.Axpy(cost.Row(i), weight, link.Row(p[a]))
				vec.Axpy(cost.Row(i), -weight, link.Row(p[b]))
			}
		}
		p[a], p[b] = p[b], p[a]
	}
	return p
}

// costs returns what taking i to j adds to the mismatch, less a constant, if p
// places the other columns. Taking from[k] to to[k] is far the cheapest.
func (f *features) costs(p perm.Perm, from, to []int) dense.Matrix {
	cost, moved := f.variances.Clone(), dense.New(len(p), len(p))
	for _, link := range f.links {
		for i, image := range p {
			copy(moved.Row(i), link.Row(image))
		}
		dense.MulSerial(cost, -2, link, dense.N, moved, dense.N, 1)
	}
	forced := -16 * (1 + vec.MaxAbs(cost.Data))
	for k, u := range from {
		cost.Set(u, to[k], forced)
	}
	return cost
}

// mismatch returns the sum of the squares of the changes that p makes to the features.
func (f *features) mismatch(p perm.Perm) (sum float64) {
	for i, image := range p {
		sum += f.variances.At(i, image)
		for _, link := range f.links {
			to := link.Row(image)
			for j, v := range link.Row(i)[:i] {
				sum += (v - to[p[j]]) * (v - to[p[j]])
			}
		}
	}
	return sum
}
