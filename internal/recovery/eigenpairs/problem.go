// Package eigenpairs finds the eigenpairs of the pencil, the small ones to the
// accuracy of the commutator rather than of its square.
package eigenpairs

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"sort"

	"gonum.org/v1/gonum/floats"

	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/dense"
	"github.com/commutant/commutant/internal/recovery/basis"
	"github.com/commutant/commutant/internal/recovery/commutator"
)

// KernelRule is the share of ‖R‖₂ below which ‖[R,A]‖_F/‖A‖_F counts as zero.
// Rounding leaves about 1e-15; the Slepian matrix has true values of 1e-9.
const KernelRule = 1e-11

// Problem is an operator on the vectors orthogonal to the orthonormal rows of Exclude.
type Problem struct {
	Context  context.Context
	Operator commutator.Operator
	// Exclude has one column for each coordinate, even if it has no rows.
	Exclude dense.Matrix
	Basis   *basis.Basis
	// Scale is the magnitude of the products that an entry of M is summed from.
	Scale float64
	// Zero is the difference below which two norms ‖[R,A]‖_F count as equal.
	Zero float64
}

// Dim returns the number of eigenpairs.
func (p Problem) Dim() int { return p.Exclude.Cols - p.Exclude.Rows }

// Pairs holds ascending eigenvalues, none negative, and an eigenvector in each row.
type Pairs struct {
	Values  []float64
	Vectors dense.Matrix
}

// Best, as a count, asks for the lowest pair and its ties, and for the next value to a few digits.
const Best = -1

// MaxTies is the number of ties past which Best stops counting in a large problem.
const MaxTies = 8

// ties returns how many of the ascending values tie with the first.
func (p Problem) ties(values []float64) int {
	limit := math.Sqrt(max(values[0], 0)) + p.Zero
	return sort.Search(len(values), func(k int) bool { return values[k] > limit*limit })
}

const (
	// smallDim is the dimension up to which all pairs cost less than an iteration.
	smallDim = 32
	// exhaustiveDim is the dimension up to which Best counts every tie.
	exhaustiveDim = 512
)

// Solve returns the count lowest pairs: by iteration if they are few, and
// otherwise, or if that does not converge, by the dense eigensolver.
func Solve(p Problem, count int) (Pairs, error) {
	d := p.Exclude.Cols
	if count == 0 || p.Dim() == 0 {
		return Pairs{Vectors: dense.New(0, d)}, nil
	}
	if p.Dim() > smallDim && count <= p.Dim()/16 {
		pairs, ok, err := p.iterate(count)
		if err != nil || ok && (count != Best || d > exhaustiveDim || p.ties(pairs.Values) < len(pairs.Values)) {
			return pairs, err
		}
	}
	if err := cmp.Or(p.Context.Err(), CheckDense(d)); err != nil {
		return Pairs{}, err
	}
	pairs, err := p.all()
	if err != nil {
		return Pairs{}, err
	}
	if count == Best {
		count = p.ties(pairs.Values) + 1
	}
	if count < p.Dim() {
		pairs = Pairs{pairs.Values[:count], pairs.Vectors.RowSlice(0, count).Clone()}
	}
	return pairs, nil
}

// CheckDense refuses a dimension at which M cannot be stored.
func CheckDense(d int) error {
	if err := check.Entries("the pencil's M", d, d); err != nil {
		return fmt.Errorf("%w; use a smaller space", err)
	}
	return nil
}

// sorted returns a copy of the vectors in the order of their values, which it sorts.
func sorted(values []float64, vectors dense.Matrix) Pairs {
	order := make([]int, len(values))
	floats.ArgsortStable(values, order)
	pairs := Pairs{values, dense.New(vectors.Rows, vectors.Cols)}
	for k, from := range order {
		copy(pairs.Vectors.Row(k), vectors.Row(from))
	}
	return pairs
}
