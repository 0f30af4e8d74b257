package eigen

import (
	"math"

	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/matrix/dense"
)

// taskCount returns the number of tasks among which a triangle of the given order
// is shared: a power of two, with some microseconds of work in each.
func taskCount(order, planeCount int) int {
	tasks := 1
	for limit := 256; order*planeCount >= limit && tasks < 32; limit *= 2 {
		tasks *= 2
	}
	return tasks
}

// share returns the first row of a task's share of the triangle from row start on.
// The shares have equal areas and begin on whole lines.
func (r *reduction) share(start, task, tasks int) int {
	switch size := r.b.rows(); task {
	case 0:
		return start
	case tasks:
		return size
	default:
		return size - int(float64(size-start)*math.Sqrt(1-float64(task)/float64(tasks)))&^(line-1)
	}
}

// halve turns the triangle from row first on into the U with B = U + Uᴴ, by halving
// its diagonal and clearing what shares a line with the diagonal on its left.
// A product then needs no special case for the diagonal.
func (r *reduction) halve(first int) {
	for p := range r.b.count {
		for i := first; i < r.b.rows(); i++ {
			row := r.b.row(p, i, i&^(line-1))
			clear(row[:i%line])
			row[i%line] *= float64(1-p) / 2 // The imaginary part of the diagonal is zero.
		}
	}
}

// update undoes halve from row first on, and applies the pending reflections there.
func (r *reduction) update(first int) {
	size := r.b.rows()
	for i := first; i < size; i++ {
		r.b.row(0, i, i)[0] *= 2
	}
	for p := range r.b.count {
		for k := range r.pending.rows() {
			copy(r.swapped.row(p, k^1, first), r.pending.row(p, k, first))
		}
	}
	tasks := taskCount(size-first, r.b.count)
	r.team.For(tasks, func(task int) {
		lo, hi := r.share(first, task, tasks), r.share(first, task+1, tasks)
		multiply(dense.MulUpperSerial, r.b.slice(lo, hi, lo, size), -1,
			r.pending.slice(0, 2*panelRows, lo, hi), dense.T, r.swapped.slice(0, 2*panelRows, lo, size), dense.N, 1)
	})
}

// product sets row k+1 of pending to v·(U + Uᴴ), for the v of step j in row k.
// Its entries up to j mean nothing.
func (r *reduction) product(j, k int) {
	start, size := j&^(line-1), r.b.rows()
	tasks := taskCount(size-start, r.b.count)
	if tasks == 1 {
		r.productRows(&r.pending, k+1, j, k, start, size)
		return
	}
	r.team.For(tasks, func(task int) {
		dst, i := &r.partial, task
		if task == 0 {
			dst, i = &r.pending, k+1
		}
		r.productRows(dst, i, j, k, r.share(start, task, tasks), r.share(start, task+1, tasks))
	})
	for task := 1; task < tasks; task++ {
		lo := r.share(start, task, tasks)
		for p := range r.b.count {
			vec.Axpy(r.pending.row(p, k+1, lo), 1, r.partial.row(p, task, lo))
		}
	}
}

// productRows sets a row of dst, from column lo on, to what rows [lo, hi) of U give to the product.
// Odd steps go upwards, and so begin with the rows that are still in the cache.
func (r *reduction) productRows(dst *split, row, j, k, lo, hi int) {
	const group = 4
	var v, y [2][]float64
	for p := range dst.count {
		v[p], y[p] = r.pending.row(p, k, 0), dst.row(p, row, 0)
		clear(y[p][lo:])
	}
	lo = max(lo, (j+1)&^(group-1))
	stride := r.b.plane[0].Stride
	var dots, coef [group]float64
	for done := 0; done < hi-lo; done += group {
		i := lo + done
		if j%2 == 1 {
			i = hi - group - done
		}
		start := i &^ (line - 1)
		for q := range dst.count {
			rows := r.b.plane[q].Data[i*stride+start:]
			for p := range dst.count {
				sign, out := productSign(p, q), y[p^q]
				for g, x := range v[p][i : i+group] {
					coef[g] = sign * x
				}
				vec.DotAxpyRows(&dots, out[start:], &coef, rows, stride, v[p][start:])
				sign *= conjugateSign(q)
				for g, dot := range &dots {
					out[i+g] += sign * dot
				}
			}
		}
	}
}
