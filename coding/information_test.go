package coding_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/coding"
	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/transforms"
)

// entropy returns ½·ln det of r within the span of some sectors, by gonum's LU.
func entropy(r mat.Matrix, sectors ...mat.Matrix) float64 {
	if len(sectors) == 0 {
		return 0
	}
	v := kit.Join(sectors)
	logDet, _ := mat.LogDet(kit.Mul(v.T(), r, v))
	return logDet / 2
}

func TestInformationIdentities(t *testing.T) {
	random := kit.Rand(1)
	for range 300 {
		sectors, labels := kit.Sectors(random, 3+random.IntN(2), 3)
		n := float64(len(labels))
		r := kit.Definite(random, len(labels))

		nats := kit.Must(coding.MultiInformation(r, sectors))
		blockwise := kit.Must(transforms.Blockwise(r, sectors))
		assert.InDelta(t, nats, kit.Must(coding.Penalty(r, blockwise.Basis()))*n*math.Ln2, 1e-9)
		product := 1.0
		for _, v := range blockwise.Variances() {
			product *= v
		}
		assert.InEpsilon(t, math.Pow(product/mat.Det(r), 1/n), kit.Must(coding.DistortionFactor(r, sectors)), 1e-9)

		information := entropy(r, sectors[0]) + entropy(r, sectors[1:]...) - entropy(r, sectors...)
		assert.InDelta(t, information, kit.Must(coding.MutualInformation(r, sectors, 0)), 1e-9)
		for _, rho := range kit.Must(coding.CanonicalCorrelations(r, sectors, 0)) {
			information += math.Log(1-rho*rho) / 2
		}
		assert.InDelta(t, 0, information, 1e-9)

		joined := kit.Must(transforms.Blockwise(r, []mat.Matrix{sectors[0], sectors[1], kit.Join(sectors[2:])}))
		assert.InDelta(t, kit.Must(coding.Penalty(r, joined.Basis()))*n*math.Ln2, kit.Must(coding.ExcessRate(r, sectors, []int{1, 0})), 1e-9)
		assert.InDelta(t, entropy(r, sectors[1])+entropy(r, sectors[2:]...)-entropy(r, sectors[1:]...),
			kit.Must(coding.MarginalRate(r, sectors, []int{0}, 1)), 1e-9)
	}
}

func TestDeterminantsStayInRange(t *testing.T) {
	// The halves of a Markov chain share only what two neighbours do.
	n := 2000
	if testing.Short() {
		n = 200
	}
	indices := make([]int, n)
	for i := range indices {
		indices[i] = i
	}
	halves := kit.Must(generators.Sectors(n, indices[:n/2], indices[n/2:]))
	r := kit.Must(models.AR1(n, 0.99))
	r.ScaleSym(1e-200, r)
	assert.InDelta(t, -math.Log(1-0.99*0.99)/2, kit.Must(coding.MultiInformation(r, halves)), 1e-9)
}

func TestBadSectors(t *testing.T) {
	r, eye := kit.Must(models.Sinc(40, 0.1)), kit.Eye(40)
	halves := []mat.Matrix{eye.Slice(0, 40, 0, 20), eye.Slice(0, 40, 20, 40)}
	assert.ErrorIs(t, kit.Err(coding.MultiInformation(r, halves)), pencil.ErrSingular)
	assert.ErrorIs(t, kit.Err(coding.MultiInformation(eye, halves[:1])), pencil.ErrShape)
	assert.ErrorContains(t, kit.Err(coding.MultiInformation(eye, []mat.Matrix{halves[0], halves[0]})), "not orthonormal")
	assert.ErrorIs(t, kit.Err(coding.MarginalRate(eye, halves, []int{1}, 1)), pencil.ErrArgument)
	assert.ErrorIs(t, kit.Err(coding.MutualInformation(eye, halves, 2)), pencil.ErrArgument)
	assert.ErrorIs(t, kit.Err(generators.Sectors(3, []int{0, 1}, []int{1, 2})), pencil.ErrArgument)
}

func TestSelectionMatchesBruteForce(t *testing.T) {
	random, beaten := kit.Rand(2), 0
	for range 150 {
		sectors, labels := kit.Sectors(random, 1+random.IntN(6), 2)
		r, costs := kit.Definite(random, len(labels)), make([]float64, len(sectors))
		for k := range costs {
			costs[k] = 0.8 * random.Float64()
		}
		objectives := make([]float64, 1<<len(sectors))
		for set := range objectives {
			var rest []mat.Matrix
			for k, v := range sectors {
				if set>>k&1 == 1 {
					objectives[set] += entropy(r, v)
				} else {
					rest, objectives[set] = append(rest, v), objectives[set]+costs[k]
				}
			}
			objectives[set] += entropy(r, rest...) - entropy(r, sectors...)
		}
		best, greedy := kit.Must(coding.SelectOptimal(t.Context(), r, sectors, costs)), kit.Must(coding.SelectGreedy(t.Context(), r, sectors, costs))
		assert.InDelta(t, slices.Min(objectives), best.Objective, 1e-9)
		assert.True(t, best.Optimal && !greedy.Optimal)
		set := 0
		for _, k := range greedy.Fixed {
			set |= 1 << k
		}
		assert.InDelta(t, objectives[set], greedy.Objective, 1e-9)
		for k := range sectors {
			assert.GreaterOrEqual(t, objectives[set^1<<k], greedy.Objective-1e-9)
		}
		if greedy.Objective > best.Objective+1e-6 {
			beaten++
		}
	}
	assert.Positive(t, beaten, "the greedy choice is not always the best")

	sectors, labels := kit.Sectors(random, 16, 4)
	r, costs := kit.Definite(random, len(labels)), slices.Repeat([]float64{1}, 16)
	assert.LessOrEqual(t, kit.Must(coding.SelectOptimal(t.Context(), r, sectors, costs)).Objective, kit.Must(coding.SelectGreedy(t.Context(), r, sectors, costs)).Objective)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	assert.ErrorIs(t, kit.Err(coding.SelectOptimal(cancelled, r, sectors, costs)), context.Canceled)
}

func TestEnergyRule(t *testing.T) {
	// ℓ = 0.1, η = 2 and ‖R‖₂ = 2 + √1.01, so that the bound is 0.601.
	r, sectors := mat.NewDense(2, 2, []float64{3, 0.1, 0.1, 1}), kit.Must(generators.Sectors(2, []int{0}, []int{1}))
	assert.True(t, kit.Must(coding.FixedBlockPays(r, sectors, 0, 1, 0.602)))
	assert.False(t, kit.Must(coding.FixedBlockPays(r, sectors, 0, 1, 0.6)))
	assert.False(t, kit.Must(coding.FixedBlockPays(kit.Eye(2), sectors, 0, 1, 100)))
}
