package sparse

import (
	"slices"

	"gonum.org/v1/gonum/mat"
)

// KroneckerSum returns a view of Σ I ⊗ … ⊗ terms[k] ⊗ … ⊗ I for square terms. It
// is a mat.Symmetric if every term is.
func KroneckerSum(terms ...mat.Matrix) mat.Matrix {
	s, symmetric := &kroneckerSum{n: 1}, true
	for _, a := range slices.Backward(terms) {
		size, _ := a.Dims()
		s.axes, s.n = append(s.axes, axis{a, size, s.n}), s.n*size
		_, ok := a.(mat.Symmetric)
		symmetric = symmetric && ok
	}
	if symmetric {
		return symmetricKroneckerSum{s}
	}
	return s
}

type kroneckerSum struct {
	n    int
	axes []axis
}

// axis is a term, which couples indices that are stride apart.
type axis struct {
	term         mat.Matrix
	size, stride int
}

func (s *kroneckerSum) Dims() (rows, cols int) { return s.n, s.n }

func (s *kroneckerSum) T() mat.Matrix { return mat.Transpose{Matrix: s} }

func (s *kroneckerSum) At(i, j int) (sum float64) {
	if uint(i) >= uint(s.n) || uint(j) >= uint(s.n) {
		panic(mat.ErrIndexOutOfRange)
	}
	for _, a := range s.axes {
		if p, q := i/a.stride%a.size, j/a.stride%a.size; i-p*a.stride == j-q*a.stride {
			sum += a.term.At(p, q)
		}
	}
	return sum
}

func (s *kroneckerSum) DoNonZero(fn func(i, j int, v float64)) {
	for i := range s.n {
		if v := s.At(i, i); v != 0 {
			fn(i, i, v)
		}
	}
	for _, a := range s.axes {
		Visit(a.term, func(p, q int, v float64) {
			for block := 0; block < s.n && p != q; block += a.size * a.stride {
				for i := block; i < block+a.stride; i++ {
					fn(i+p*a.stride, i+q*a.stride, v)
				}
			}
		})
	}
}

type symmetricKroneckerSum struct{ *kroneckerSum }

func (s symmetricKroneckerSum) SymmetricDim() int { return s.n }

func (s symmetricKroneckerSum) T() mat.Matrix { return s }
