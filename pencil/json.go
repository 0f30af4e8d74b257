package pencil

import (
	"encoding/json"

	"github.com/commutant/commutant/internal/matrix/realform"
)

// MarshalJSON writes the Residuals and the Coefficients of each generator. They make
// no Solution again, which would need the space; generators.Combination makes a generator of them.
func (s Solution) MarshalJSON() ([]byte, error) {
	coefficients := make([][]float64, s.Len())
	for k := range coefficients {
		coefficients[k] = s.Coefficients(k)
	}
	return marshalPairs(s.Residuals(), coefficients)
}

// MarshalJSON is [Solution.MarshalJSON], with the real and imaginary parts of the coefficients in turn.
func (s ComplexSolution) MarshalJSON() ([]byte, error) {
	if s.real == nil {
		return marshalPairs(nil, nil)
	}
	coefficients := make([][]float64, s.Len())
	for k := range coefficients {
		coefficients[k] = realform.Reals(s.Coefficients(k))
	}
	return marshalPairs(s.Residuals(), coefficients)
}

func marshalPairs(residuals []float64, coefficients [][]float64) ([]byte, error) {
	return json.Marshal(struct {
		Residuals    []float64
		Coefficients [][]float64
	}{residuals, coefficients})
}
