package coding

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/linalg/eigen"
	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/dense"
	"github.com/commutant/commutant/internal/recovery/modes"
)

const remedy = "add a noise floor to its diagonal, or shrink it"

// floor is the share of its scale below which a variance among n is rounding.
func floor(n int) float64 { return float64(max(n, 32)) * check.Eps }

// correlations returns r at unit diagonal, and the square roots of its diagonal.
func correlations(r dense.Matrix) (c dense.Matrix, deviations []float64, err error) {
	deviations = make([]float64, r.Rows)
	for i := range deviations {
		if r.At(i, i) <= 0 {
			return c, nil, fmt.Errorf("%w: variable %d of the covariance has no positive variance; %s", check.ErrSingular, i, remedy)
		}
		deviations[i] = math.Sqrt(r.At(i, i))
	}
	c = dense.New(r.Rows, r.Rows)
	for i := range r.Rows {
		for j, v := range r.Row(i) {
			// A definite matrix has none beyond ±1, and the bound keeps the others finite.
			c.Set(i, j, max(-2, min(2, v/(deviations[i]*deviations[j]))))
		}
	}
	return c, deviations, nil
}

// logDet returns the natural logarithm of the determinant of r, which must be
// positive definite beyond rounding.
func logDet(r dense.Matrix) (float64, error) {
	c, deviations, err := correlations(r)
	if err != nil {
		return 0, err
	}
	values, err := eigen.Values(c)
	if err != nil {
		return 0, err
	}
	if share := values[0] / values[len(values)-1]; share <= floor(r.Rows) {
		return 0, fmt.Errorf("%w: the least eigenvalue of the covariance, at unit diagonal, is %.1e of its largest; %s", check.ErrSingular, share, remedy)
	}
	var sum float64
	for k, v := range values {
		sum += math.Log(v) + 2*math.Log(deviations[k])
	}
	return sum, nil
}

// source is a covariance, divided by a unit, as a basis sees it.
type source struct {
	r, modes  dense.Matrix
	unit      float64
	variances []float64
}

func newSource(r, basis mat.Matrix) (s source, err error) {
	if s.r, s.unit, err = check.ScaledSymmetric("the covariance", r); err != nil {
		return s, err
	}
	n, _, err := check.Dims("the basis", basis)
	if err == nil {
		err = check.SameSize("a mode", n, "the covariance", s.r.Rows)
	}
	if err != nil {
		return s, err
	}
	if s.modes, err = check.Modes("the basis", basis); err != nil {
		return s, err
	}
	s.variances = modes.Variances(s.modes, s.r)
	return s, nil
}

// complete refuses a basis that lacks modes.
func (s source) complete() error {
	if s.modes.Rows < s.r.Rows {
		return fmt.Errorf("%w: the basis has %d modes; it needs all %d", check.ErrShape, s.modes.Rows, s.r.Rows)
	}
	return nil
}

// rounding returns the variance of mode k that cannot be told from zero.
func (s source) rounding(k int) (level float64) {
	for i, u := range s.modes.Row(k) {
		level += u * u * math.Abs(s.r.At(i, i))
	}
	return floor(s.r.Rows) * level
}

// meanLog returns the mean natural logarithm of the variances of a complete basis.
func (s source) meanLog() (float64, error) {
	if err := s.complete(); err != nil {
		return 0, err
	}
	var sum float64
	for k, v := range s.variances {
		if v <= s.rounding(k) {
			return 0, fmt.Errorf("%w: the covariance gives mode %d the variance %.1e, which is not above rounding; %s", check.ErrSingular, k, v*s.unit, remedy)
		}
		sum += math.Log(v)
	}
	return sum / float64(len(s.variances)), nil
}
