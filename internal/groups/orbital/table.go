// Package orbital holds a symmetric matrix as one value for each unordered pair
// of indices, and follows a permutation's action on those pairs.
package orbital

import (
	"slices"

	"github.com/commutant/commutant/internal/groups/group"
	"github.com/commutant/commutant/internal/matrix/dense"
)

// Table numbers the pairs {i, j} of N points, i = j included. A dense table
// lists them all. A sparse one lists the diagonal and the nonzero entries, and
// gives all the rest the one number Zero.
type Table struct {
	N      int
	Values []float64
	// Zero is −1 if every pair is listed.
	Zero int32

	// Row i of a sparse table has the ascending columns[starts[i]:starts[i+1]], with their numbers.
	starts, columns, numbers []int32
}

// Dense returns the table of all pairs of a symmetric matrix.
func Dense(m dense.Matrix) *Table {
	t := &Table{N: m.Rows, Values: make([]float64, 0, m.Rows*(m.Rows+1)/2), Zero: -1}
	for i := range m.Rows {
		t.Values = append(t.Values, m.Row(i)[:i+1]...)
	}
	return t
}

// Number returns the number of the pair {i, j}.
func (t *Table) Number(i, j int32) int32 {
	if t.starts == nil {
		return packed(i, j)
	}
	if k, ok := slices.BinarySearch(t.columns[t.starts[i]:t.starts[i+1]], j); ok {
		return t.numbers[int(t.starts[i])+k]
	}
	return t.Zero
}

func packed(i, j int32) int32 {
	high := max(i, j)
	return high*(high+1)/2 + min(i, j)
}

// Lower calls visit for each listed pair {i, j} with j ≤ i.
func (t *Table) Lower(i int32, visit func(j, number int32)) {
	if t.starts == nil {
		for j := range i + 1 {
			visit(j, packed(i, j))
		}
		return
	}
	for k := t.starts[i]; k < t.starts[i+1] && t.columns[k] <= i; k++ {
		visit(t.columns[k], t.numbers[k])
	}
}

// Follow calls visit with each listed pair that holds i and with its image
// under g. Over all i that g moves, that is once for each pair with a moved point.
func (t *Table) Follow(g group.Perm, i int32, visit func(pair, image int32)) {
	if t.starts == nil {
		for j := range int32(t.N) {
			if j <= i || g[j] == j {
				visit(packed(i, j), packed(g[i], g[j]))
			}
		}
		return
	}
	for k := t.starts[i]; k < t.starts[i+1]; k++ {
		if j := t.columns[k]; j <= i || g[j] == j {
			visit(t.numbers[k], t.Number(g[i], g[j]))
		}
	}
}
