package crossvalidate

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/dense"
)

const (
	usualFolds = 5
	// Up to fewRows rows of up to fewColumns numbers each get a fold of their own.
	fewRows, fewColumns = 16, 32
	// rounding is the share of the energy below which a variance counts as zero.
	rounding = 16 * check.Eps
	// MaxDense is the longest row for which n×n matrices are formed.
	MaxDense = 1024
	// chunkEntries is how much of the data is read between two looks at the context.
	chunkEntries = 1 << 18
)

// data holds the observations, each as unit·(centre + row).
type data struct {
	n, count int
	// distinct is the number of different rows, or count if that is above n.
	distinct int
	unit     float64
	centre   []float64
	// energy is the mean squared norm of a row.
	energy float64
	folds  []fold
}

// fold is a run of rows. Neighbouring windows of a signal are alike, or even
// overlap, so a run is a fairer test than rows that are dealt out in turn.
type fold struct {
	rows dense.Matrix
	sum  []float64
	// products is Σ row·rowᵀ. It is empty above MaxDense.
	products dense.Matrix
}

// newData checks x, and reads it into folds.
func newData(ctx context.Context, x mat.Matrix) (*data, error) {
	if err := check.Context(ctx); err != nil {
		return nil, err
	}
	rows, unit, err := check.Scaled("the observations", x)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	d := &data{n: rows.Cols, count: rows.Rows, unit: unit}
	rows, starts := groupRepeats(rows)
	switch d.distinct = len(starts) - 1; {
	case d.count == 1:
		return nil, fmt.Errorf("%w: one observation leaves none to test on; give at least 2 rows, or cut a signal into windows", check.ErrArgument)
	case d.distinct == 1 && vec.MaxAbs(rows.Data) == 0:
		return nil, fmt.Errorf("%w: the observations are all zero, so they favour no transform", check.ErrSingular)
	case d.distinct == 1:
		return nil, fmt.Errorf("%w: all %d observations are equal, so they have no variance; give rows that differ", check.ErrSingular, d.count)
	}
	d.centre = dense.Center(rows)
	if spread := check.Unit(vec.MaxAbs(rows.Data)); spread != 1 {
		vec.Scale(rows.Data, 1/spread, rows.Data)
		vec.Scale(d.centre, 1/spread, d.centre)
		d.unit *= spread
	}
	d.energy = vec.Dot(rows.Data, rows.Data) / float64(d.count)
	d.folds = make([]fold, d.foldCount())
	for f := range d.folds {
		lo, hi := starts[f*d.distinct/len(d.folds)], starts[(f+1)*d.distinct/len(d.folds)]
		if d.folds[f], err = newFold(ctx, rows.RowSlice(lo, hi)); err != nil {
			return nil, err
		}
	}
	return d, nil
}

// foldCount returns the number of folds. With about as many rows as columns, each
// row adds much to the sample KLT, and holding out a fifth would misjudge it.
func (d *data) foldCount() int {
	if d.distinct <= fewRows && d.n <= fewColumns {
		return d.distinct
	}
	return min(usualFolds, d.distinct)
}

// caveats returns what the user should know about how the data were taken.
func (d *data) caveats() (notes []string) {
	if d.distinct < d.count {
		notes = append(notes, fmt.Sprintf("only %d rows differ, and they count as no more", d.distinct))
	}
	squares := make([]float64, d.n)
	for _, f := range d.folds {
		for i := range f.rows.Rows {
			for j, v := range f.rows.Row(i) {
				squares[j] += v * v
			}
		}
	}
	if j := slices.Index(squares, 0); j >= 0 {
		notes = append(notes, fmt.Sprintf("column %d is constant in these rows, which cannot show how it varies in new ones", j))
	}
	if j := slices.IndexFunc(squares, func(sum float64) bool { return 0 < sum && sum <= rounding*d.energy*float64(d.count) }); j >= 0 {
		notes = append(notes, fmt.Sprintf("column %d varies by less than the rounding of the others and counts as constant, so scale the columns alike", j))
	}
	return notes
}

// groupRepeats returns the rows in groups that no fold may split, and where each starts and the last ends.
//
// With no more distinct rows than columns, a basis can learn each by heart, and
// a repeat in another fold would reward that. Equal rows then form a group.
// Otherwise each row is its own.
func groupRepeats(x dense.Matrix) (dense.Matrix, []int) {
	var groups [][]int
	for i := 0; i < x.Rows && len(groups) <= x.Cols; i++ {
		g := slices.IndexFunc(groups, func(group []int) bool { return slices.Equal(x.Row(group[0]), x.Row(i)) })
		if g < 0 {
			g, groups = len(groups), append(groups, nil)
		}
		groups[g] = append(groups[g], i)
	}
	if len(groups) > x.Cols || len(groups) == x.Rows {
		starts := make([]int, x.Rows+1)
		for i := range starts {
			starts[i] = i
		}
		return x, starts
	}
	sorted, starts := dense.New(x.Rows, x.Cols), []int{0}
	for g, group := range groups {
		for k, i := range group {
			copy(sorted.Row(starts[g]+k), x.Row(i))
		}
		starts = append(starts, starts[g]+len(group))
	}
	return sorted, starts
}

func newFold(ctx context.Context, rows dense.Matrix) (fold, error) {
	n := rows.Cols
	f := fold{rows: rows, sum: make([]float64, n)}
	if n <= MaxDense {
		f.products = dense.New(n, n)
	}
	for lo, step := 0, chunkEntries/n; lo < rows.Rows; lo += step {
		if err := ctx.Err(); err != nil {
			return f, err
		}
		chunk := rows.RowSlice(lo, min(lo+step, rows.Rows))
		for i := range chunk.Rows {
			vec.Axpy(f.sum, 1, chunk.Row(i))
		}
		if n <= MaxDense {
			dense.MulUpper(f.products, 1, chunk, dense.T, chunk, dense.N, 1)
		}
	}
	dense.Mirror(f.products)
	return f, nil
}

// without returns the folds apart from one.
func without(folds []fold, f int) []fold { return slices.Delete(slices.Clone(folds), f, f+1) }
