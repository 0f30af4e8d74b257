package tridiag

import (
	"cmp"
	"math"
	"slices"

	"github.com/commutant/commutant/internal/kernel/parallel"
	"github.com/commutant/commutant/internal/matrix/dense"
)

// A blockSolver finds all eigenpairs of a matrix, in any order.
type blockSolver func(values []float64, vectors dense.Matrix, d, e []float64) error

// byBlocks solves each uncoupled block of T on its own and sorts the pairs.
func byBlocks(vectors dense.Matrix, d, e []float64, solve blockSolver) ([]float64, error) {
	values := make([]float64, len(d))
	for lo, hi := 0, 0; lo < len(d); lo = hi {
		hi = blockEnd(d, e, lo)
		for i := lo; i < hi; i++ {
			clear(vectors.Row(i)[:lo])
			clear(vectors.Row(i)[hi:])
		}
		if hi == lo+1 {
			values[lo] = d[lo]
			vectors.Set(lo, lo, 1)
		} else if err := solve(values[lo:hi], vectors.Slice(lo, hi, lo, hi), d[lo:hi], e[lo:hi-1]); err != nil {
			return nil, err
		}
	}
	sortPairs(values, vectors)
	return values, nil
}

// blockEnd returns the end of the block that starts at lo. A coupling counts as
// zero only beside its own diagonal entries, so small blocks keep their digits.
func blockEnd(d, e []float64, lo int) int {
	for i := lo; i < len(d)-1; i++ {
		if math.Abs(e[i]) <= eps/2*math.Sqrt(math.Abs(d[i]))*math.Sqrt(math.Abs(d[i+1])) {
			return i + 1
		}
	}
	return len(d)
}

// sortPairs sorts values and moves the rows of vectors with them.
func sortPairs(values []float64, vectors dense.Matrix) {
	if slices.IsSorted(values) {
		return
	}
	source := make([]int, len(values))
	ascending(source, values)
	unsorted := slices.Clone(values)
	for i, from := range source {
		values[i] = unsorted[from]
	}
	// Each strip of columns follows the cycles of the permutation on its own.
	const strip = 512
	parallel.For((vectors.Cols+strip-1)/strip, func(s int) {
		m := vectors.Slice(0, vectors.Rows, s*strip, min(vectors.Cols, (s+1)*strip))
		var spare [strip]float64
		placed := make([]bool, m.Rows)
		for start := range source {
			if placed[start] || source[start] == start {
				continue
			}
			copy(spare[:], m.Row(start))
			i := start
			for ; source[i] != start; i = source[i] {
				copy(m.Row(i), m.Row(source[i]))
				placed[source[i]] = true
			}
			copy(m.Row(i), spare[:])
		}
	})
}

// ascending fills order with the indices of values, from the least value up.
func ascending(order []int, values []float64) {
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int {
		switch {
		case values[i] < values[j]:
			return -1
		case values[i] > values[j]:
			return 1
		}
		return cmp.Compare(i, j)
	})
}
