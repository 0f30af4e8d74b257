package coding

import (
	"fmt"
	"math"

	"github.com/commutant/commutant/internal/linalg/eigen"
	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/dense"
)

const remedy = "add a noise floor to its diagonal, or shrink it"

// floor is the share of its scale below which a variance among n is rounding of float64.
func floor(n int) float64 { return float64(max(n, 32)) * check.Eps }

// storedFloor is floor for the precision that r was stored in.
func storedFloor(r dense.Matrix) float64 {
	if check.IsFloat32(r) {
		return max(8, math.Sqrt(float64(r.Rows))) * check.Eps32
	}
	return floor(r.Rows)
}

// constants returns the variables of r that do not vary.
//
// A constant whose mean was rounded keeps a small variance, as a variable in
// small units does. Its covariance with a large variable gives it away: that is
// its offset times a sum of deviations, a product of two roundings. So it is not
// zero, yet far below both the product of their deviations and the rounding of r.
func constants(r dense.Matrix) (variables []int) {
	var largest float64
	for i := range r.Rows {
		largest = max(largest, r.At(i, i))
	}
	small := 1e-6 * largest
	for i := range r.Rows {
		variance := r.At(i, i)
		var coupling float64
		for j := 0; variance <= small && j < r.Rows; j++ {
			if r.At(j, j) > small {
				coupling = max(coupling, math.Abs(r.At(i, j))/math.Sqrt(r.At(j, j)))
			}
		}
		if variance <= 0 || 0 < coupling && coupling <= min(1e-8*math.Sqrt(variance), 1e-3*check.Eps*math.Sqrt(largest)) {
			variables = append(variables, i)
		}
	}
	return variables
}

// correlations returns r at unit diagonal, and the square roots of its diagonal.
func correlations(r dense.Matrix) (c dense.Matrix, deviations []float64, err error) {
	if variables := constants(r); len(variables) > 0 {
		return c, nil, fmt.Errorf("%w: variable %d of the covariance has no positive variance beyond rounding; %s", check.ErrSingular, variables[0], remedy)
	}
	deviations = make([]float64, r.Rows)
	for i := range deviations {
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
	if share := values[0] / values[len(values)-1]; share <= floor(r.Rows) || values[0] <= storedFloor(r) {
		return 0, fmt.Errorf("%w: the least eigenvalue of the covariance, at unit diagonal, is %.1e of its largest; %s", check.ErrSingular, share, remedy)
	}
	var sum float64
	for k, v := range values {
		sum += math.Log(v) + 2*math.Log(deviations[k])
	}
	return sum, nil
}
