package stability_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/stability"
)

func TestCommutesAgreesWithEveryChoiceOfSigns(t *testing.T) {
	// With two variables and a diagonal generator, a row's one term is the product of its centred entries.
	const count = 8
	for seed := range uint64(4) {
		x := kit.Gaussian(kit.Rand(seed), count, 2)
		terms, other := mat.Col(nil, 0, x), mat.Col(nil, 1, x)
		floats.AddConst(-floats.Sum(terms)/count, terms)
		floats.AddConst(-floats.Sum(other)/count, other)
		floats.Mul(terms, other)
		observed, want := floats.Sum(terms), 0.0
		for signs := range 1 << count {
			var sum float64
			for i, term := range terms {
				sum += float64(1-2*(signs>>i&1)) * term
			}
			want += kit.Indicator(sum*sum >= (1-1.0/count)*observed*observed) / (1 << count)
		}
		assert.InDelta(t, want, kit.Must(stability.Commutes(t.Context(), x, kit.Diag(1, -1), stability.Resamples(50000))), 0.007)
	}
}
