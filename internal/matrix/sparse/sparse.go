// Package sparse holds a matrix as the list of its nonzero entries.
package sparse

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// Entry is one entry of a matrix.
type Entry struct {
	Row, Col int
	Value    float64
}

func byPosition(a, b Entry) int {
	if a.Row != b.Row {
		return cmp.Compare(a.Row, b.Row)
	}
	return cmp.Compare(a.Col, b.Col)
}

// Matrix is a square matrix that takes space for its nonzero entries alone.
type Matrix struct {
	n       int
	entries []Entry // ordered by position, one for each
}

// New returns the n×n matrix that is the sum of the entries. It takes over the slice.
func New(n int, entries []Entry) *Matrix {
	if !slices.IsSortedFunc(entries, byPosition) {
		sortEntries(n, entries)
	}
	merged := entries[:0]
	for _, e := range entries {
		if last := len(merged) - 1; last >= 0 && byPosition(merged[last], e) == 0 {
			merged[last].Value += e.Value
		} else {
			merged = append(merged, e)
		}
	}
	return &Matrix{n, slices.DeleteFunc(merged, func(e Entry) bool { return e.Value == 0 })}
}

// sortEntries sorts stably by position. Where there are more entries than rows, it first deals them to their rows.
func sortEntries(n int, entries []Entry) {
	if len(entries) < n || slices.ContainsFunc(entries, func(e Entry) bool { return uint(e.Row) >= uint(n) }) {
		slices.SortStableFunc(entries, byPosition)
		return
	}
	next := make([]int, n+1)
	for _, e := range entries {
		next[e.Row+1]++
	}
	for i := range n {
		next[i+1] += next[i]
	}
	for _, e := range slices.Clone(entries) {
		entries[next[e.Row]] = e
		next[e.Row]++
	}
	first := 0
	for _, end := range next[:n] {
		slices.SortStableFunc(entries[first:end], func(a, b Entry) int { return a.Col - b.Col })
		first = end
	}
}

// Dims returns the number of rows and of columns.
func (m *Matrix) Dims() (rows, cols int) { return m.n, m.n }

// At returns entry (i, j).
func (m *Matrix) At(i, j int) float64 {
	if uint(i) >= uint(m.n) || uint(j) >= uint(m.n) {
		panic(mat.ErrIndexOutOfRange)
	}
	if k, ok := slices.BinarySearchFunc(m.entries, Entry{Row: i, Col: j}, byPosition); ok {
		return m.entries[k].Value
	}
	return 0
}

// T returns the transpose.
func (m *Matrix) T() mat.Matrix { return mat.Transpose{Matrix: m} }

// DoNonZero calls fn for each nonzero entry, row by row.
func (m *Matrix) DoNonZero(fn func(i, j int, v float64)) {
	for _, e := range m.entries {
		fn(e.Row, e.Col, e.Value)
	}
}

// Symmetric is a Matrix whose entries are known to be symmetric.
type Symmetric struct{ *Matrix }

// SymmetricDim returns the number of rows.
func (s Symmetric) SymmetricDim() int { return s.n }

// T returns the receiver.
func (s Symmetric) T() mat.Matrix { return s }

// Identity returns the n×n identity.
func Identity(n int) Symmetric {
	entries := make([]Entry, n)
	for i := range entries {
		entries[i] = Entry{i, i, 1}
	}
	return Symmetric{New(n, entries)}
}
