package lowest

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/commutant/commutant/internal/dense"
	"github.com/commutant/commutant/internal/vec"
)

// subspace is a search space, kept as its Ritz pairs in ascending order.
type subspace struct {
	Problem
	values []float64
	// Row k of pairs is Ritz vector k followed by M times it.
	pairs, spare dense.Matrix
	// drift[k] is the size of the commutators that M·vector k was summed from.
	// Their rounding stays in it, however small the sum has become.
	drift []float64
	// applied counts the vectors that M has been applied to.
	applied int
}

func (s *subspace) len() int { return len(s.values) }

func (s *subspace) vectors(lo, hi int) dense.Matrix { return s.pairs.Slice(lo, hi, 0, s.Exclude.Cols) }

func (s *subspace) images(lo, hi int) dense.Matrix {
	return s.pairs.Slice(lo, hi, s.Exclude.Cols, s.pairs.Cols)
}

// projectOut takes from v what lies in the subspace or is excluded.
func (s *subspace) projectOut(v []float64) {
	dense.ProjectOut(v, s.Exclude, nil)
	dense.ProjectOut(v, s.vectors(0, s.len()), nil)
}

// truncate keeps the lowest pairs.
func (s *subspace) truncate(size int) {
	if size < s.len() {
		s.values, s.drift = s.values[:size], s.drift[:size]
	}
}

// extend adds the directions in the rows of z, and reports whether any was new.
func (s *subspace) extend(z dense.Matrix) bool {
	old := s.len()
	if s.pairs.Rows < old+z.Rows {
		grown := dense.New(2*(old+z.Rows), 2*z.Cols)
		copy(grown.Data, s.pairs.Data[:old*grown.Cols])
		s.pairs, s.spare = grown, dense.New(grown.Rows, grown.Cols)
	}
	size := old
	for k := range z.Rows {
		v := s.vectors(size, size+1).Row(0)
		copy(v, z.Row(k))
		fresh := true
		for sweep := 0; sweep < 2 && fresh; sweep++ {
			dense.ProjectOut(v, s.Exclude, nil)
			fresh = dense.Orthonormalize(v, s.vectors(0, size), nil, 1e-14)
		}
		if fresh {
			size++
		}
	}
	if size == old {
		return false
	}
	s.values, s.drift = append(s.values, make([]float64, size-old)...), append(s.drift, make([]float64, size-old)...)
	s.update(old, size)
	return true
}

// update applies M to vectors [lo, hi), and rotates all into Ritz pairs.
func (s *subspace) update(lo, hi int) {
	size := s.len()
	s.applied += hi - lo
	for k, energy := range s.Operator.Apply(s.images(lo, hi), s.vectors(lo, hi)) {
		s.values[lo+k], s.drift[lo+k] = energy, math.Sqrt(energy)
	}
	vectors, images := s.vectors(0, size), s.images(0, size)
	h := dense.New(size, size)
	for i, value := range s.values {
		h.Set(i, i, value)
		for j := lo; j < hi; j++ {
			if lo <= i && i <= j {
				continue
			}
			// The smaller image carries the smaller rounding.
			small, large := i, j
			if s.drift[j] < s.drift[i] {
				small, large = j, i
			}
			h.Set(i, j, vec.Dot(images.Row(small), vectors.Row(large)))
			h.Set(j, i, h.At(i, j))
		}
	}
	unordered := jacobi(h)
	for k := range size {
		s.values[k] = h.At(k, k)
	}
	order, drift := make([]int, size), make([]float64, size)
	floats.ArgsortStable(s.values, order)
	for k, from := range order {
		copy(h.Row(k), unordered.Row(from))
		for j, y := range h.Row(k) {
			drift[k] += y * y * s.drift[j] * s.drift[j]
		}
		drift[k] = math.Sqrt(drift[k])
	}
	dense.Mul(s.spare.RowSlice(0, size), 1, h, dense.N, s.pairs.RowSlice(0, size), dense.N, 0)
	s.pairs, s.spare, s.drift = s.spare, s.pairs, drift
}
