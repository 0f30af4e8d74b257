package check

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/matrix/dense"
)

// Modes returns the columns of u as rows, after [Orthonormalize].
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
	return modes, Orthonormalize(name, modes)
}

// orthonormal is the most by which an inner product of the library's own modes is off.
const orthonormal = 1e-8

// Orthonormal refuses modes, one in each row, that are not orthonormal to 1e-8.
func Orthonormal(name string, modes dense.Matrix) error {
	_, err := gramDefect(name, modes, orthonormal)
	return err
}

// Orthonormalize refuses modes, one in each row, that are not orthonormal to
// [Rounding]. If they are off by more than 1e-8, it overwrites them with the
// nearest orthonormal ones, by Newton-Schulz steps U ← U − ½(UUᵀ − I)·U.
func Orthonormalize(name string, modes dense.Matrix) error {
	defect, err := gramDefect(name, modes, Rounding)
	if err != nil || vec.MaxAbs(defect.Data) <= orthonormal {
		return err
	}
	for {
		dense.Mul(modes, -0.5, defect, dense.N, modes.Clone(), dense.N, 1)
		// A step squares the defect, whose norm starts below Rounding·MaxSize < 1.
		if vec.Norm(defect.Data) <= orthonormal {
			return nil
		}
		if defect, err = gramDefect(name, modes, 1); err != nil {
			return err
		}
	}
}

// gramDefect returns UUᵀ − I, and refuses an entry of it beyond the tolerance.
func gramDefect(name string, modes dense.Matrix, tolerance float64) (dense.Matrix, error) {
	defect := dense.New(modes.Rows, modes.Rows)
	dense.MulUpper(defect, 1, modes, dense.N, modes, dense.T, 0)
	for i := range defect.Rows {
		for j, product := range defect.Row(i)[i:] {
			if j == 0 {
				defect.Row(i)[i]--
			}
			if !(math.Abs(defect.At(i, i+j)) <= tolerance) {
				return defect, fmt.Errorf("%w: %s is not orthonormal: columns %d and %d have the inner product %.9g",
					ErrArgument, name, i, i+j, product)
			}
		}
	}
	dense.Mirror(defect)
	return defect, nil
}
