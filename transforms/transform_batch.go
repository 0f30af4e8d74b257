package transforms

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/dense"
)

// ForwardBatch applies [Transform.Forward] to each row of signals, on all
// processors. It works on a copy of them, and on an error leaves dst as it was.
func (t *Transform) ForwardBatch(dst *mat.Dense, signals mat.Matrix) (*mat.Dense, error) {
	dst, in, err := startBatch(dst, t.count, "the signals", signals, t.size)
	if err != nil {
		return nil, err
	}
	out := dense.Matrix(dst.RawMatrix())
	t.addMean(in, -1)
	t.frame.analyzeRows(out, in)
	return dst, nil
}

// InverseBatch applies [Transform.Inverse] to each row of coefficients, as [Transform.ForwardBatch] does.
func (t *Transform) InverseBatch(dst *mat.Dense, coefficients mat.Matrix) (*mat.Dense, error) {
	dst, in, err := startBatch(dst, t.size, "the coefficients", coefficients, t.count)
	if err != nil {
		return nil, err
	}
	out := dense.Matrix(dst.RawMatrix())
	t.frame.synthesizeRows(out, in)
	t.addMean(out, 1)
	return dst, nil
}

func (t *Transform) addMean(x dense.Matrix, sign float64) {
	if t.mean != nil {
		for i := range x.Rows {
			vec.Axpy(x.Row(i), sign, t.mean)
		}
	}
}

// startBatch returns dst with rows of the given length, and a copy of x.
func startBatch(dst *mat.Dense, length int, name string, x mat.Matrix, wantInput int) (*mat.Dense, dense.Matrix, error) {
	rows, cols, err := check.Dims(name, x)
	if err == nil && cols != wantInput {
		err = fmt.Errorf("%w: %s have length %d, not %d", check.ErrShape, name, cols, wantInput)
	}
	if err == nil {
		err = check.Entries("the result", rows, length)
	}
	if err != nil {
		return nil, dense.Matrix{}, err
	}
	in, err := check.Matrix(name, x)
	if err != nil {
		return nil, in, err
	}
	if dst == nil {
		dst = new(mat.Dense)
	}
	if dst.IsEmpty() {
		dst.ReuseAs(rows, length)
	}
	if r, c := dst.Dims(); r != rows || c != length {
		return nil, in, fmt.Errorf("%w: the destination is %d×%d, not %d×%d", check.ErrShape, r, c, rows, length)
	}
	return dst, in, nil
}
