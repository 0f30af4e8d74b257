package orbital

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/sparse"
)

// Read checks a symmetric matrix and returns its table, in the units that
// check.Unit chooses. The table is sparse if the matrix mostly holds zeros, and
// a matrix that can skip its zeros is never stored densely. The context is
// consulted before and after the copy.
func Read(ctx context.Context, name string, a mat.Matrix) (*Table, error) {
	if _, err := check.Square(name, a); err != nil {
		return nil, err
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if sparse.Is(a) {
		return readSparse(name, a)
	}
	m, _, err := check.ScaledSymmetric(name, a)
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	var lower []sparse.Entry
	for i := range m.Rows {
		for j, v := range m.Row(i)[:i+1] {
			if v != 0 {
				lower = append(lower, sparse.Entry{Row: i, Col: j, Value: v})
			}
		}
		if len(lower) > m.Rows*m.Rows/32 {
			return Dense(m), nil
		}
	}
	return Sparse(m.Rows, lower), nil
}

func readSparse(name string, a mat.Matrix) (*Table, error) {
	n, err := check.Sparse(name, a)
	if err != nil {
		return nil, err
	}
	count, largest := 0, 0.0
	sparse.Visit(a, func(_, _ int, v float64) { count, largest = min(count+1, check.MaxEntries), max(largest, math.Abs(v)) })
	if count == check.MaxEntries {
		return nil, fmt.Errorf("%w: %s has %d nonzero entries or more", check.ErrTooLarge, name, count)
	}
	_, symmetric := a.(mat.Symmetric)
	if symmetric {
		count = min(count, (count+n)/2)
	}
	entries, unit := make([]sparse.Entry, 0, count), check.Unit(largest)
	sparse.Visit(a, func(i, j int, v float64) {
		if uint(i) >= uint(n) || uint(j) >= uint(n) {
			err = fmt.Errorf("%w: %s reports an entry at (%d,%d)", check.ErrShape, name, i, j)
		}
		if j <= i || !symmetric {
			entries = append(entries, sparse.Entry{Row: i, Col: j, Value: v / unit})
		}
	})
	if err != nil {
		return nil, err
	}
	whole := sparse.New(n, entries)
	if !symmetric {
		if whole, err = symmetrize(name, whole, unit, largest); err != nil {
			return nil, err
		}
	}
	lower := entries[:0] // it never overtakes the entry that is being read
	whole.DoNonZero(func(i, j int, v float64) {
		lower = append(lower, sparse.Entry{Row: i, Col: j, Value: v})
	})
	return Sparse(n, lower), nil
}

// symmetrize returns the mean of the triangles of m, below the diagonal. They
// may differ by rounding, as those of a dense matrix may.
func symmetrize(name string, m *sparse.Matrix, unit, largest float64) (mean *sparse.Matrix, err error) {
	n, _ := m.Dims()
	peaks := make([]float64, n)
	m.DoNonZero(func(i, _ int, v float64) { peaks[i] = max(peaks[i], math.Abs(v)) })
	var halves []sparse.Entry
	m.DoNonZero(func(i, j int, v float64) {
		mirrored := m.At(j, i)
		if err == nil && math.Abs(v-mirrored) > check.Asymmetry(peaks[i], peaks[j], largest/unit) {
			err = fmt.Errorf("%w: entries (%d,%d) and (%d,%d) of %s are %v and %v; average the matrix with its transpose if that is noise",
				check.ErrNotSymmetric, i, j, j, i, name, v*unit, mirrored*unit)
		}
		if j <= i || mirrored == 0 {
			halves = append(halves, sparse.Entry{Row: max(i, j), Col: min(i, j), Value: (v + mirrored) / 2})
		}
	})
	return sparse.New(n, halves), err
}

// Largest returns the largest magnitude of an entry.
func (t *Table) Largest() float64 { return vec.MaxAbs(t.Values) }
