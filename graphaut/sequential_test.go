package graphaut_test

import (
	"context"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/perm"
	"github.com/commutant/commutant/graphaut"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
)

func TestResidualIsThatOfTheMatrix(t *testing.T) {
	random := kit.Rand(1)
	r, p := kit.Symmetric(random, 9), perm.Perm(random.Perm(9))
	for _, scale := range []float64{1, 1e150, 1e-150} {
		assert.InDelta(t, kit.Norm(kit.Bracket(r, kit.Must(p.Matrix())))/(3*kit.Norm(r)), kit.Must(graphaut.Residual(kit.Scale(scale, r), p)), 1e-15)
	}
	assert.Zero(t, kit.Must(graphaut.Residual(mat.NewDense(9, 9, nil), p)))
}

func TestDisplacementNeedsTheEigenbasis(t *testing.T) {
	r, swap := mat.NewDense(2, 2, []float64{2, 1, 1, 2}), perm.Perm{1, 0}
	assert.Zero(t, kit.Must(graphaut.Residual(r, swap)))
	assert.Equal(t, 8.0, kit.Must(graphaut.DisplacementEnergy([]float64{1, 3}, swap)))

	random := kit.Rand(2)
	r, p := kit.Symmetric(random, 6), perm.Perm(random.Perm(6))
	values, u := kit.Eigen(r)
	norm := kit.Norm(kit.Bracket(r, kit.Mul(u, kit.Must(p.Matrix()), u.T())))
	assert.InEpsilon(t, norm*norm, kit.Must(graphaut.DisplacementEnergy(values, p)), 1e-13)
}

func TestZeroResidualMeansAutomorphism(t *testing.T) {
	var all []perm.Perm
	for _, p := range combin.Permutations(6, 6) {
		all = append(all, p)
	}
	for _, e := range []edges{cycle(6), prism(3), rule(6, func(i, j int) bool { return i-j == 1 }), rule(6, func(i, j int) bool { return i/3 != j/3 })} {
		var want []int
		a := kit.Must(graphaut.Adjacency(e.graph()))
		for k, p := range all {
			if change(a, p) == 0 {
				want = append(want, k)
			}
		}
		for _, r := range []mat.Matrix{kit.Must(graphaut.Diffusion(e.graph(), 1)), kit.Must(graphaut.Heat(e.graph(), 0.5))} {
			tiers := kit.Must(graphaut.Rank(r, all...))
			assert.Equal(t, want, tiers[0].Candidates)
			for k, tier := range tiers {
				assert.Equal(t, k == 0, tier.Exact)
				assert.Zero(t, len(tier.Candidates)%len(want), "a coset ties")
			}
		}
	}
}

func TestSequentialFindsTheSixCycleUnderAnyLabels(t *testing.T) {
	r := kit.Must(graphaut.Diffusion(cycle(6).graph(), 1))
	for seed := range uint64(40) {
		random := kit.Rand(seed)
		label := perm.Perm(random.Perm(6))
		var candidates []perm.Perm
		for _, p := range []perm.Perm{{1, 2, 3, 4, 5, 0}, {2, 3, 4, 5, 0, 1}, {5, 4, 3, 2, 1, 0}, {2, 1, 0, 3, 4, 5}} {
			candidates = append(candidates, label.Then(p).Then(label.Inverse()))
		}
		moved := kit.Fill(6, 6, func(i, j int) float64 { return math.Pow(1e150, float64(seed%3)-1) * r.At(label[i], label[j]) })
		s := kit.Must(graphaut.Sequential(t.Context(), moved, kit.Must(perm.Differences(candidates...))))
		require.Equal(t, "12", s.Order().String(), seed)
		order := int64(1)
		for _, step := range s.Steps {
			if step.Accepted {
				assert.GreaterOrEqual(t, step.Order.Int64(), 2*order)
				assert.Less(t, change(moved, step.Perm), 1e-14*mat.Max(moved))
			}
			order = step.Order.Int64()
		}
	}
}

func TestSequentialStops(t *testing.T) {
	r, turn := kit.Must(graphaut.Diffusion(cycle(6).graph(), 1)), kit.Must(perm.Perm{1, 2, 3, 4, 5, 0}.Matrix())
	negated := kit.Must(generators.Span(kit.Scale(-1, turn)))
	s := kit.Must(graphaut.Sequential(t.Context(), r, negated))
	assert.Equal(t, "6", s.Order().String())
	assert.Len(t, s.Steps, 1, "nothing is left of the space")

	wrong := kit.Must(perm.Differences(perm.Perm{2, 1, 0, 3, 4, 5}))
	s = kit.Must(graphaut.Sequential(t.Context(), kit.Diag(1, 2, 3, 4, 5, 6), wrong))
	assert.False(t, s.Steps[0].Accepted)
	assert.Equal(t, "1", s.Order().String())

	noisy := kit.Add(1, r, 1e-4, kit.Symmetric(kit.Rand(1), 6))
	assert.Equal(t, "6", kit.Must(graphaut.Sequential(t.Context(), noisy, negated, graphaut.Threshold(1e-2))).Order().String())

	huge := kit.Must(perm.Span(kit.Must(perm.Symmetric(40)).Generators()...))
	assert.Equal(t, factorial(40), kit.Must(graphaut.Sequential(t.Context(), kit.Eye(40), huge)).Order())
	assert.Len(t, kit.Must(graphaut.Sequential(t.Context(), kit.Eye(40), huge, graphaut.MaxSteps(1))).Steps, 1)

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	s, err := graphaut.Sequential(ctx, r, negated)
	assert.ErrorIs(t, err, context.Canceled)
	assert.Equal(t, "1", s.Order().String())
}

func TestBadCandidates(t *testing.T) {
	r, space := kit.Eye(2), kit.Must(perm.Span(perm.Perm{1, 0}))
	for cause, errs := range map[error][]error{
		pencil.ErrEmpty: {kit.Err(graphaut.Rank(r)), kit.Err(graphaut.Sequential(t.Context(), r, nil)), kit.Err(graphaut.Sequential(t.Context(), nil, space)),
			kit.Err(graphaut.DisplacementEnergy(nil, nil))},
		pencil.ErrShape:     {kit.Err(graphaut.Residual(r, nil)), kit.Err(graphaut.Sequential(t.Context(), kit.Eye(3), space))},
		pencil.ErrArgument:  {kit.Err(graphaut.Rank(r, perm.Perm{0, 0})), kit.Err(graphaut.Sequential(t.Context(), r, space, graphaut.MaxSteps(0)))},
		pencil.ErrNotFinite: {kit.Err(graphaut.DisplacementEnergy([]float64{1e200, 0}, perm.Perm{1, 0}))},
	} {
		for k, err := range errs {
			assert.ErrorIs(t, err, cause, k)
		}
	}
}

func TestRankTellsASmallBreakFromRounding(t *testing.T) {
	swaps := []perm.Perm{{1, 0, 2, 3, 4, 5}, {0, 1, 3, 2, 4, 5}, {0, 1, 2, 3, 5, 4}}
	tiers := kit.Must(graphaut.Rank(kit.Diag(1, 1+1e-13, 1, 1+1e-9, 1, 1+2e-9), swaps...))
	assert.Len(t, tiers, 3)
	for k, tier := range tiers {
		assert.Equal(t, []int{k}, tier.Candidates)
		assert.Equal(t, k == 0, tier.Exact)
	}
}
