package crossvalidate

import (
	"context"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/linalg/burg"
	"github.com/commutant/commutant/internal/matrix/dense"
	"github.com/commutant/commutant/internal/recovery/modes"
)

// sample is the rows of some folds, about a mean.
type sample struct {
	folds []fold
	count float64
	// mean is taken from the centre of the data.
	mean []float64
	// freedom is the count less what the mean has used up.
	freedom float64
	// moment is Σ (row − mean)(row − mean)ᵀ/freedom. It is empty above MaxDense.
	moment dense.Matrix
}

func about(folds []fold, mean []float64, used float64) sample {
	s := sample{folds: folds, mean: mean}
	n := len(mean)
	sum := make([]float64, n)
	for _, f := range folds {
		s.count += float64(f.rows.Rows)
		vec.Axpy(sum, 1, f.sum)
	}
	if s.freedom = s.count - used; n > MaxDense || s.freedom == 0 {
		return s
	}
	s.moment = dense.New(n, n)
	for i := range n {
		row := s.moment.Row(i)
		for _, f := range folds {
			vec.Axpy(row, 1/s.freedom, f.products.Row(i))
		}
		vec.Axpy(row, -mean[i]/s.freedom, sum)
		vec.Axpy(row, (s.count*mean[i]-sum[i])/s.freedom, mean)
	}
	dense.Mirror(s.moment)
	return s
}

// energies returns the mean square of each coefficient.
func (s sample) energies(ctx context.Context, b Basis) ([]float64, error) {
	if s.moment.Rows > 0 {
		return modes.Variances(b.Vectors, s.moment), ctx.Err()
	}
	energies, work := make([]float64, len(s.mean)), make([]float64, len(s.mean))
	for _, f := range s.folds {
		for i := range f.rows.Rows {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			b.plan.Forward(work, floats.SubTo(work, f.rows.Row(i), s.mean))
			for k, c := range work {
				energies[k] += c * c / s.freedom
			}
		}
	}
	return energies, nil
}

// training is a sample about the mean that it estimates itself.
type training struct {
	sample
	data     *data
	centring centring
	// process is the autoregressive model of the rows, and its covariance.
	process func() (burg.Model, dense.Matrix)
}

func (d *data) training(folds []fold, c centring) *training {
	var used float64
	if c == columnMeans {
		used = 1
	}
	t := &training{sample: about(folds, d.mean(folds, c), used), data: d, centring: c}
	t.process = sync.OnceValues(func() (burg.Model, dense.Matrix) {
		model := burg.Choose(t.moment, 1, t.freedom)
		return model, model.Covariance(d.n)
	})
	return t
}

// split returns the rows of all folds but one, and those of that one about the mean of the others.
func (t *training) split(f int) (*training, sample) {
	rest := t.data.training(without(t.folds, f), t.centring)
	return rest, about(t.folds[f:f+1], rest.mean, 0)
}

// inflation is the factor by which the error of the mean raises the variance of a new row.
func (t *training) inflation() float64 { return 1 + (t.count-t.freedom)/t.count }

// floor returns the variance below which one of these rows is rounding. It is positive.
func (t *training) floor() float64 { return rounding * (t.data.energy + vec.Dot(t.mean, t.mean)) }
