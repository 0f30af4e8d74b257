package orbital

import "github.com/commutant/commutant/internal/matrix/sparse"

// Sparse returns the table of an n×n symmetric matrix. lower holds its entries
// on and below the diagonal, row by row, with ascending columns.
func Sparse(n int, lower []sparse.Entry) *Table {
	t := &Table{N: n, Values: make([]float64, n, n+len(lower)+1), Zero: -1, starts: make([]int32, n+1)}
	for _, e := range lower {
		if e.Row != e.Col {
			t.starts[e.Row+1]++
			t.starts[e.Col+1]++
		}
	}
	for i := range n {
		t.starts[i+1] += t.starts[i] + 1
	}
	t.columns, t.numbers = make([]int32, t.starts[n]), make([]int32, t.starts[n])
	filled := make([]int32, n)
	put := func(i, j, number int) {
		k := t.starts[i] + filled[i]
		t.columns[k], t.numbers[k] = int32(j), int32(number)
		filled[i]++
	}
	for i := range n {
		for ; len(lower) > 0 && lower[0].Row == i; lower = lower[1:] {
			if e := lower[0]; e.Col == i {
				t.Values[i] = e.Value
			} else {
				put(i, e.Col, len(t.Values))
				put(e.Col, i, len(t.Values))
				t.Values = append(t.Values, e.Value)
			}
		}
		put(i, i, i)
	}
	if int64(len(t.Values)) < int64(n)*int64(n+1)/2 {
		t.Zero, t.Values = int32(len(t.Values)), append(t.Values, 0)
	}
	return t
}
