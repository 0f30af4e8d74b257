package pencil_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/generators"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/spectrum"
)

func TestJointResolutionWeighsEachCovarianceByItsSize(t *testing.T) {
	// The first has rank one, and the second is white, so both estimates of ‖R‖₂ are exact.
	const n = 9
	ones := kit.Fill(n, n, func(int, int) float64 { return 1 })
	for _, unit := range []float64{0x1p-200, 0x1p-60, 1, 0x1p60, 0x1p200} {
		for _, weight := range []float64{0x1p-70, 0.125, 8, 0x1p70} {
			s := kit.Must(pencil.SolveJoint([]mat.Matrix{kit.Scale(unit, ones), kit.Scale(unit*weight, kit.Eye(n))}, generators.Tridiagonal(n)))
			assert.InEpsilon(t, 1e-11*math.Hypot(n, weight)/math.Hypot(n, 3*weight), s.Resolution(), 1e-12, "unit %g, weight %g", unit, weight)
		}
	}
}

func TestIterationFindsATieAboveZero(t *testing.T) {
	// Over diagonal generators, M of a circulant R is circulant, so a sine ties with its cosine.
	for _, n := range []int{101, 521} {
		for seed := range uint64(3) {
			lags := kit.Vector(kit.Rand(seed), n)
			lag := func(k int) float64 { return lags[min(k, n-k)] }
			values := make([]float64, n/2)
			for f := range values {
				for k := range n {
					values[f] += 2 * lag(k) * lag(k) * (1 - math.Cos(2*math.Pi*float64((f+1)*k)/float64(n)))
				}
			}
			r := kit.Fill(n, n, func(i, j int) float64 { return lag(max(i-j, j-i)) })
			s := kit.Must(pencil.Solve(r, generators.Banded(n, 0), pencil.WithoutIdentity(), pencil.Best()))
			assert.Equal(t, 2, spectrum.Diagnose(s).Ties, "n = %d, seed %d", n, seed)
			assert.InEpsilonSlice(t, []float64{slices.Min(values), slices.Min(values)}, s.Values()[:2], 1e-12)
		}
	}
}

func TestObservationsCarryTheirUnit(t *testing.T) {
	// The larger size leaves the covariance unformed.
	for _, n := range []int{8, 120} {
		x, space := kit.Gaussian(kit.Rand(1), 3, n), kit.Must(generators.Span(generators.Neumann(n), generators.Reflection(n)))
		for _, unit := range []float64{0x1p-60, 0x1p60} {
			scaled := kit.Scale(unit, x)
			want := kit.Must(pencil.Solve(kit.Scale(1.0/3, kit.Mul(scaled.T(), scaled)), space)).Values()
			assert.InEpsilonSlice(t, want, kit.Must(pencil.SolveObservations(scaled, space, pencil.ZeroMean())).Values(), 1e-10)
		}
	}
}
