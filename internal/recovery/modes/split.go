package modes

import (
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/linalg/eigen"
	"github.com/commutant/commutant/internal/matrix/dense"
)

// Split is the eigenbasis of a generator, by rising eigenvalue, with R diagonalised within each eigenspace.
type Split struct {
	Values []float64
	// Vectors holds a mode u in each row, and Images holds Ru.
	Vectors, Images dense.Matrix
}

// NewSplit returns the eigenbasis of a for the symmetric matrix r, in O(n³).
func NewSplit(a mat.Matrix, r dense.Matrix) (s Split, err error) {
	g, err := NewGenerator(a, 1)
	if err != nil {
		return s, err
	}
	if s.Values, s.Vectors, err = g.Eigen(dense.Matrix{}); err != nil {
		return s, err
	}
	s.Images = dense.Product(s.Vectors, dense.N, r, dense.N)
	return s, ritzWithin(reals{}, eigen.Runs(s.Values, s.Resolution()), s.Vectors, s.Images)
}

// Resolution returns the distance up to which two eigenvalues count as equal.
func (s Split) Resolution() float64 { return rounding * vec.MaxAbs(s.Values) }
