package sampled

import (
	"math"
	"slices"

	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/matrix/dense"
)

// front is the frontal QR method. Equations arrive in panels, and a dense
// triangle holds what they have said so far about the unknowns that are still
// to meet more. Unknown k of the front has column k+1; column 0 is zero.
type front struct {
	// unknowns are in the order in which they leave, and column gives the place of each.
	unknowns, column []int32
	plan             *sweep
	// lists and storage are what is left for the unknowns and the entries of the blocks to come.
	lists   []int32
	storage []float64
	// ridge is the weight of one more equation for each unknown: that it is zero.
	ridge float64
	// The rows and columns of the triangle from gone+1 on are in use.
	triangle, spare dense.Scratch
	gone            int
	// The first rows of panel hold the equations that have just arrived, and the others are zero from the first step on.
	panel   dense.Scratch
	rows    int
	w, dots []float64
}

func padded(unknowns int) int { return (unknowns + 8) &^ 7 }

// newFront has room for so many equations at a time.
func newFront(plan *sweep, ridge float64, equations int, storage []float64) *front {
	width := padded(plan.widest)
	return &front{column: make([]int32, len(plan.last)), plan: plan, ridge: ridge, lists: make([]int32, plan.listed), storage: storage,
		triangle: dense.Borrow(width, width), spare: dense.Borrow(width, width), panel: dense.Borrow(equations, width), rows: equations,
		w: make([]float64, width), dots: make([]float64, width)}
}

func (f *front) release() {
	f.triangle.Release()
	f.spare.Release()
	f.panel.Release()
}

// admit opens a panel, in which some unknowns appear for the first time.
func (f *front) admit(step int) {
	fresh, last := append(make([]int32, 0, 64), f.plan.fresh[f.plan.starts[step]:f.plan.starts[step+1]]...), f.plan.last
	slices.SortStableFunc(fresh, func(a, b int32) int { return int(last[a] - last[b]) })
	old, merged := f.unknowns[f.gone:], f.lists[:0]
	// A run is a stretch of old columns that stay side by side.
	type run struct{ from, to, length int }
	runs := make([]run, 0, 16)
	for from := f.gone + 1; len(old)+len(fresh) > 0; {
		length := 0
		for length < len(old) && (len(fresh) == 0 || last[old[length]] <= last[fresh[0]]) {
			length++
		}
		if length > 0 {
			runs = append(runs, run{from, len(merged) + 1, length})
			merged, old, from = append(merged, old[:length]...), old[length:], from+length
			continue
		}
		merged, fresh = append(merged, fresh[0]), fresh[1:]
	}
	src, dst, stride := f.triangle.Data, f.spare.Data, f.spare.Stride
	clear(dst[stride : (len(merged)+1)*stride])
	for k, u := range merged {
		f.column[u] = int32(k + 1)
		ridge := f.ridge
		// An unknown that the halves share has half of its ridge in each.
		if int(last[u]) == f.plan.panels {
			ridge /= math.Sqrt2
		}
		dst[(k+1)*(stride+1)] = ridge
	}
	for first, r := range runs {
		for _, c := range runs[first:] {
			for k := range r.length {
				copy(dst[(r.to+k)*stride+c.to:][:c.length], src[(r.from+k)*stride+c.from:])
			}
		}
	}
	clear(f.panel.Data[:f.rows*stride])
	f.triangle, f.spare = f.spare, f.triangle
	f.unknowns, f.lists, f.gone, f.rows = merged, f.lists[len(merged):], 0, 0
}

// equation returns a new row of the panel, all zero.
func (f *front) equation() []float64 {
	f.rows++
	return f.panel.Data[(f.rows-1)*f.panel.Stride:][:f.panel.Cols]
}

// absorb folds the panel into the triangle, with a Householder reflection for each column.
func (f *front) absorb() {
	size := len(f.unknowns)
	w, dots := f.w[:padded(size)], f.dots
	clear(w)
	for k := 1; k <= size; k++ {
		vec.Eliminate(dots, w, f.panel.Data, f.panel.Stride, f.rows, k-1)
		row := f.triangle.Data[k*f.triangle.Stride:][:len(w)]
		diagonal := -math.Copysign(math.Sqrt(row[k]*row[k]+dots[k]), row[k])
		head := row[k] - diagonal
		vec.Reflect(w, row, dots, head, -1/(diagonal*head), k)
		row[k] = diagonal
	}
}

// retire returns the rows of the unknowns whose last step this is.
func (f *front) retire(step int) block {
	size := len(f.unknowns)
	for f.gone < size && int(f.plan.last[f.unknowns[f.gone]]) == step {
		row := f.storage[f.gone*size:][:size]
		copy(row, f.triangle.Row(f.gone + 1)[1:])
		row[f.gone] = 1 / row[f.gone]
		f.gone++
	}
	entries := f.storage[:f.gone*size]
	f.storage = f.storage[len(entries):]
	return block{f.unknowns, entries, f.gone}
}

// join takes what the other half has left as equations, and returns the rows of the unknowns that they share.
func (f *front) join(other *front) block {
	f.admit(f.plan.panels)
	for k := other.gone; k < len(other.unknowns); k++ {
		row := f.equation()
		for c := k; c < len(other.unknowns); c++ {
			row[f.column[other.unknowns[c]]] = other.triangle.At(k+1, c+1)
		}
	}
	f.absorb()
	return f.retire(f.plan.panels)
}
