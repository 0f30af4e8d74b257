package sample

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/kernel/parallel"
	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/dense"
)

// Accumulator reduces a stream of observations to their mean and covariance, in
// O(n²) memory. A large mean costs no accuracy. The zero value is ready to use.
//
// It is not safe for concurrent use: give each worker its own, and merge them.
// A call that fails leaves it as it was.
type Accumulator struct {
	count int64
	// The mean is origin + offset, with the first observation as the origin.
	origin, offset []float64
	// scatter is the upper triangle of Σ (x − mean)(x − mean)ᵀ, and bound is at least its largest entry.
	scatter dense.Matrix
	bound   float64
}

// batchEntries is the size of the buffer in which rows are centred.
const batchEntries = 1 << 18

// Add takes in the rows of x. It is fastest with some hundreds at a time.
func (a *Accumulator) Add(x mat.Matrix) error {
	rows, err := observations(x)
	if err != nil {
		return err
	}
	largest, err := check.Largest("the observations", rows)
	if err != nil {
		return err
	}
	if err := a.admit(rows.Row(0), 4*largest*largest*float64(rows.Rows)); err != nil {
		return err
	}
	n := rows.Cols
	mean := make([]float64, n)
	buffer := dense.New(min(rows.Rows, max(256, batchEntries/n))+1, n)
	for lo := 0; lo < rows.Rows; lo += buffer.Rows - 1 {
		size := min(buffer.Rows-1, rows.Rows-lo)
		parallel.Ranges(n, 3*size, func(j0, j1 int) {
			centre(buffer.Slice(0, size, j0, j1), rows.Slice(lo, lo+size, j0, j1), a.origin[j0:j1], mean[j0:j1])
		})
		a.move(buffer.Row(size), int64(size), mean)
		batch := buffer.RowSlice(0, size+1)
		dense.MulUpper(a.scatter, 1, batch, dense.T, batch, dense.N, 1)
	}
	return nil
}

// centre sets mean to that of the rows of x, less the origin, and dst to the centred rows.
func centre(dst, x dense.Matrix, origin, mean []float64) {
	clear(mean)
	for i := range x.Rows {
		copy(dst.Row(i), x.Row(i))
		vec.Axpy(dst.Row(i), -1, origin)
		vec.Axpy(mean, 1, dst.Row(i))
	}
	for j := range mean {
		mean[j] /= float64(x.Rows)
	}
	for i := range x.Rows {
		vec.Axpy(dst.Row(i), -1, mean)
	}
}

// Merge takes in the observations of another accumulator, which it does not change.
func (a *Accumulator) Merge(other *Accumulator) error {
	if other == nil || other.count == 0 {
		return nil
	}
	if err := a.admit(other.origin, other.bound); err != nil {
		return err
	}
	mean, step := slices.Clone(other.origin), dense.New(1, len(a.origin))
	vec.Axpy(mean, -1, a.origin)
	vec.Axpy(mean, 1, other.offset)
	a.move(step.Row(0), other.count, mean)
	vec.Axpy(a.scatter.Data, 1, other.scatter.Data)
	dense.MulUpper(a.scatter, 1, step, dense.T, step, dense.N, 1)
	return nil
}

// AddMoments takes in count observations by their mean and their [Covariance],
// as an accumulator in another process reports them.
func (a *Accumulator) AddMoments(count int64, mean []float64, covariance mat.Matrix) error {
	scatter, err := check.Symmetric("the covariance", covariance)
	if err != nil {
		return err
	}
	err = cmp.Or(check.AtLeast("the count", float64(count), 2), check.SameSize("the mean", len(mean), "the covariance", scatter.Rows), check.Finite("the mean", mean))
	if err != nil {
		return err
	}
	vec.Scale(scatter.Data, float64(count-1), scatter.Data)
	largest := vec.MaxAbs(mean)
	return a.Merge(&Accumulator{count, mean, make([]float64, len(mean)), scatter, vec.MaxAbs(scatter.Data) + 4*largest*largest*float64(count)})
}

// admit prepares for observations like first, which raise the scatter by at most growth.
func (a *Accumulator) admit(first []float64, growth float64) error {
	if !check.IsFinite(a.bound + growth) {
		return errOverflow
	}
	if n := len(first); a.count == 0 {
		a.origin, a.offset, a.scatter = slices.Clone(first), make([]float64, n), dense.New(n, n)
	} else if err := check.SameSize("an observation", n, "each earlier one", len(a.origin)); err != nil {
		return err
	}
	a.bound += growth
	return nil
}

// move counts in a batch whose mean is origin + offset. It sets step to the
// vector whose outer product the distance between the means adds to the scatter.
func (a *Accumulator) move(step []float64, count int64, offset []float64) {
	share := float64(count) / float64(a.count+count)
	copy(step, offset)
	vec.Axpy(step, -1, a.offset)
	vec.Axpy(a.offset, share, step)
	vec.Scale(step, math.Sqrt(float64(a.count)*share), step)
	a.count += count
}

// String returns the number of observations so far, and their length.
func (a Accumulator) String() string {
	return fmt.Sprintf("%d observations of length %d", a.count, len(a.origin))
}

// Count returns the number of observations so far.
func (a *Accumulator) Count() int64 { return a.count }

// Mean returns the mean observation, or nil if there is none.
func (a *Accumulator) Mean() []float64 {
	mean := slices.Clone(a.origin)
	vec.Axpy(mean, 1, a.offset)
	return mean
}

// Covariance returns what [Covariance] would for all the observations so far.
func (a *Accumulator) Covariance() (*mat.SymDense, error) {
	return a.covariance(dense.New(a.scatter.Rows, a.scatter.Rows))
}

func (a *Accumulator) covariance(dst dense.Matrix) (*mat.SymDense, error) {
	if a.count < 2 {
		return nil, fmt.Errorf("%w: a covariance about the mean needs 2 observations, not %d; SecondMoment takes the mean as zero",
			check.ErrArgument, a.count)
	}
	for i := range dst.Rows {
		vec.Scale(dst.Row(i)[i:], 1/float64(a.count-1), a.scatter.Row(i)[i:])
	}
	return dst.Sym(), nil
}
