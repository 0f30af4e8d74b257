package check

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/matrix/dense"
)

// Modes returns the columns of u as rows. They must be orthonormal to 1e-8.
func Modes(name string, u mat.Matrix) (dense.Matrix, error) {
	rows, cols, err := Dims(name, u)
	if err != nil {
		return dense.Matrix{}, err
	}
	if cols > rows {
		return dense.Matrix{}, fmt.Errorf("%w: %s is %d×%d; it needs one mode in each column", ErrShape, name, rows, cols)
	}
	columns, err := Matrix(name, u)
	if err != nil {
		return dense.Matrix{}, err
	}
	modes := dense.Transposed(columns)
	return modes, Orthonormal(name, modes)
}

// Orthonormal refuses modes, one in each row, that are not orthonormal to 1e-8.
func Orthonormal(name string, modes dense.Matrix) error {
	gram := dense.New(modes.Rows, modes.Rows)
	dense.MulUpper(gram, 1, modes, dense.N, modes, dense.T, 0)
	for i := range gram.Rows {
		for j := i; j < gram.Rows; j++ {
			want := 0.0
			if i == j {
				want = 1
			}
			if !(math.Abs(gram.At(i, j)-want) <= 1e-8) {
				return fmt.Errorf("%w: %s is not orthonormal: columns %d and %d have the inner product %.9g",
					ErrArgument, name, i, j, gram.At(i, j))
			}
		}
	}
	return nil
}
