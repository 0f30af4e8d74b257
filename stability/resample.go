package stability

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/dense"
)

// Option changes how [Commutes] and [Bootstrap] resample.
type Option func(*settings)

type settings struct {
	resamples int
	seed      uint64
}

const maxResamples = 100000

// Resamples sets the number of resamples, from 19 to 100,000. The default is 999.
func Resamples(count int) Option { return func(s *settings) { s.resamples = count } }

// Seed sets the seed of the resampling. The default is 0.
func Seed(seed uint64) Option { return func(s *settings) { s.seed = seed } }

// minObservations is the fewest that have enough different resamples to reach the 5% level.
const minObservations = 8

// startResampling returns the settings, and the observations centred and scaled.
func startResampling(x mat.Matrix, options []Option) (settings, dense.Matrix, error) {
	s := settings{resamples: 999}
	for _, option := range options {
		if option != nil {
			option(&s)
		}
	}
	if err := check.Count("the number of resamples", s.resamples, 19, maxResamples); err != nil {
		return s, dense.Matrix{}, err
	}
	rows, _, err := check.Scaled("the observations", x)
	if err != nil {
		return s, rows, err
	}
	if rows.Rows < minObservations {
		return s, rows, fmt.Errorf("%w: resampling needs at least %d observations, not %d", check.ErrArgument, minObservations, rows.Rows)
	}
	dense.Center(rows)
	return s, rows, nil
}
