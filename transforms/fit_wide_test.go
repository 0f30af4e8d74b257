package transforms_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/transforms"
)

// held returns the share of the energy of the rows of x in the first k modes.
func held(tr *transforms.Transform, x *mat.Dense, k int) float64 {
	first := kit.Must(kit.Must(tr.Truncate(k)).ForwardBatch(nil, x))
	return kit.Inner(first, first) / kit.Inner(x, x)
}

func TestFitOnWideTables(t *testing.T) {
	if testing.Short() {
		t.Skip("the tables are large")
	}
	const n, count = 2000, 100
	random := kit.Rand(1)
	plain := kit.Fill(2*count, n, func(_, j int) float64 { return random.NormFloat64() / float64(j+1) })
	// Signs between two fast transforms give a rotation that no fixed basis undoes.
	dct, signs := kit.Must(transforms.DCT(n)), kit.Vector(random, n)
	rotated := kit.Must(dct.InverseBatch(nil, plain))
	rotated.Apply(func(_, j int, v float64) float64 { return v * math.Copysign(1, signs[j]) }, rotated)
	exact := kit.Mul(kit.Gaussian(random, 2*count, 5), kit.Gaussian(random, 5, n))
	for name, c := range map[string]struct {
		x      *mat.Dense
		winner string
		modes  int
	}{
		"plain": {plain, "coordinates", 15}, "rotated": {rotated, "klt", 15},
		"rank 5": {exact, "klt", 5}, "rank 5 in noise": {kit.Add(1, exact, 0.3, kit.Gaussian(random, 2*count, n)), "klt", 5},
	} {
		tr, unseen := kit.Must(transforms.Fit(t.Context(), c.x.Slice(0, count, 0, n))), c.x.Slice(count, 2*count, 0, n).(*mat.Dense)
		assert.Equal(t, c.winner, tr.Report().Winner, name)
		assert.Greater(t, held(tr, unseen, c.modes), 0.93, name)
		assert.InDelta(t, 1, held(tr, unseen, n), 1e-12, name)
		if white := tr.Whiten(nil, unseen.RawRowView(0)); name != "rank 5" {
			assert.InDelta(t, 1, floats.Dot(white, white)/n, 0.25, name)
		}
		assert.Less(t, len(kit.Must(tr.MarshalBinary())), 8*n*(count+4), name)
	}
}

// A few strong columns share one factor, and the likelihood cares more for the many weak ones.
func TestFitSaysWhenPCAHoldsFarMore(t *testing.T) {
	const n = 1100
	random := kit.Rand(2)
	common := kit.Vector(random, 20)
	tr := kit.Must(transforms.Fit(t.Context(), kit.Fill(20, n, func(i, j int) float64 {
		return common[i]*kit.Indicator(j%100 == 0) + random.NormFloat64()*math.Pow(10, -1-float64(j*j%7)/2)
	})))
	assert.Equal(t, "coordinates", tr.Report().Winner)
	assert.Contains(t, candidate(tr, "coordinates").Note, "use PCA")

	few := kit.Must(transforms.Fit(t.Context(), kit.Mul(kit.Gaussian(random, 3, 1), kit.Gaussian(random, 1, n))))
	assert.Contains(t, candidate(few, few.Report().Winner).Note, "use PCA")
	assert.ErrorContains(t, kit.Err(transforms.Fit(t.Context(), kit.Huge{Rows: 3, Cols: 1 << 20})), "PCA")
}
