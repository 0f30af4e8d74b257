package assign

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/commutant/commutant/internal/matrix/dense"
	kit "github.com/commutant/commutant/internal/testing/testkit"
)

func total(cost dense.Matrix, columns []int) (sum float64) {
	for i, j := range columns {
		sum += cost.At(i, j)
	}
	return sum
}

func TestLeastMatchesBruteForce(t *testing.T) {
	random := kit.Rand(1)
	for trial := range 300 {
		rows := 1 + random.IntN(5)
		cost := dense.New(rows, rows+random.IntN(2))
		for i := range cost.Data {
			if cost.Data[i] = 2 * random.NormFloat64(); trial%2 == 0 {
				cost.Data[i] = math.Round(cost.Data[i])
			}
		}
		best := math.Inf(1)
		for _, columns := range combin.Permutations(cost.Cols, rows) {
			best = min(best, total(cost, columns))
		}
		columns := Least(cost)
		assert.InDelta(t, best, total(cost, columns), 1e-12)
		assert.Len(t, slices.Compact(slices.Sorted(slices.Values(columns))), rows)
	}
}

func TestLargeCostsAndTies(t *testing.T) {
	const l = 1e6
	cost := dense.Wrap(4, 4, []float64{-625, 2187.5, -156.25, l, -2500, l, -2500, -2500, -1015.625, -1015.625, l, l, l, l, l, l})
	assert.Equal(t, 995859.375, total(cost, Least(cost)))
}
