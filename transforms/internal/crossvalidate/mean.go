package crossvalidate

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/matrix/dense"
)

// centring is a model of the mean. They are in order of their number of parameters.
type centring int

// The mean is zero, or one level in all columns, or free in each.
const (
	zeroMean centring = iota
	commonLevel
	columnMeans
)

// mean returns the mean of the rows of some folds under a model, less the centre of the data.
func (d *data) mean(folds []fold, c centring) []float64 {
	mean := make([]float64, d.n)
	switch c {
	case zeroMean:
		vec.Scale(mean, -1, d.centre)
	case commonLevel:
		// Differences from one entry of the centre keep the digits that a large level would take.
		steps := slices.Clone(d.centre)
		floats.AddConst(-d.centre[0], steps)
		free := d.training(folds, columnMeans)
		weights := free.levelWeights()
		vec.Scale(mean, -1, steps)
		floats.AddConst((vec.Dot(weights, steps)+vec.Dot(weights, free.mean))/floats.Sum(weights), mean)
	case columnMeans:
		count := 0
		for _, f := range folds {
			vec.Axpy(mean, 1, f.sum)
			count += f.rows.Rows
		}
		vec.Scale(mean, 1/float64(count), mean)
	}
	return mean
}

// levelWeights returns R⁻¹·1, the weights of the columns in the least-squares
// estimate of a common level. A plain average would leak the strong modes into
// the level, and so swamp a constant mode that is weak.
func (t *training) levelWeights() []float64 {
	n := t.data.n
	weights := dense.Wrap(1, n, slices.Repeat([]float64{1}, n))
	if t.moment.Rows == 0 {
		return weights.Data
	}
	r := t.moment
	// The inverse of the sample's own covariance has a mean only from n+2 degrees of freedom.
	if t.freedom < float64(n+2) {
		_, r = t.process()
	}
	r = r.Clone()
	for i := range n {
		r.Row(i)[i] += float64(n) * t.floor()
	}
	if dense.Cholesky(r) {
		dense.SolveCholesky(r, weights)
	}
	return weights.Data
}

// unscaledMean returns the mean in the units of the observations, or nil for zero.
func (t *training) unscaledMean() []float64 {
	d := t.data
	switch t.centring {
	case commonLevel:
		return slices.Repeat([]float64{d.unit * (d.centre[0] + t.mean[0])}, d.n)
	case columnMeans:
		mean := floats.AddTo(make([]float64, d.n), d.centre, t.mean)
		floats.Scale(d.unit, mean)
		return mean
	}
	return nil
}
