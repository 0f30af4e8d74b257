package sparse

import "gonum.org/v1/gonum/mat"

// Visit calls fn for each nonzero entry of a, NaN included, in no particular
// order. It takes time in proportion to what a stores.
func Visit(a mat.Matrix, fn func(i, j int, v float64)) {
	rows, cols := a.Dims()
	lower, upper := rows, cols
	switch m := a.(type) {
	case mat.Untransposer:
		Visit(m.Untranspose(), func(i, j int, v float64) { fn(j, i, v) })
		return
	case *mat.Dense:
		for i := range rows {
			for j, v := range m.RawRowView(i) {
				if v != 0 {
					fn(i, j, v)
				}
			}
		}
		return
	case mat.Banded:
		lower, upper = m.Bandwidth()
	case mat.NonZeroDoer:
		m.DoNonZero(fn)
		return
	}
	for i := range rows {
		for j := max(0, i-lower); j < min(cols, i+upper+1); j++ {
			if v := a.At(i, j); v != 0 {
				fn(i, j, v)
			}
		}
	}
}

// Bandwidth returns the largest |i−j| over the nonzero entries of a.
func Bandwidth(a mat.Matrix) int {
	width := 0
	Visit(a, func(i, j int, _ float64) { width = max(width, i-j, j-i) })
	return width
}

// Is reports whether Visit can skip the zeros of a without reading them.
func Is(a mat.Matrix) bool {
	switch m := a.(type) {
	case mat.Untransposer:
		return Is(m.Untranspose())
	case mat.Banded, mat.NonZeroDoer:
		return true
	}
	return false
}
