package continuum_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/transforms"
	"github.com/commutant/commutant/transforms/continuum"
)

// burst is exp(−|s−t|) plus an oscillation under a Gaussian window.
func burst(power, centre, width, cycles float64) continuum.Kernel {
	return func(s, t float64) float64 {
		window := math.Exp(-((s-centre)*(s-centre) + (t-centre)*(t-centre)) / (2 * width * width))
		return math.Exp(-math.Abs(s-t)) + power*window*math.Cos(2*math.Pi*cycles*(s-t))
	}
}

func TestBurstAboveThePolynomialDegree(t *testing.T) {
	e := kit.Must(continuum.KLT(burst(20, 0.5, 0.07, 36), 0, 1, 4))
	assert.True(t, e.Converged())
	assert.InDeltaSlice(t, []float64{1.24076, 1.24076, 0.73881, 0.13800}, e.Variances(), 1e-4)
}

func TestOscillatingKernelsMatchAFineGrid(t *testing.T) {
	if testing.Short() {
		t.Skip("takes rules of a thousand nodes")
	}
	for name, c := range map[string]struct {
		kernel continuum.Kernel
		modes  int
	}{
		"24 cycles":   {burst(20, 0.5, 0.07, 24), 1},
		"80 cycles":   {burst(20, 0.5, 0.07, 80), 4},
		"barely wins": {burst(2.3, 0.45, 0.06, 50), 3},
		"narrow":      {burst(200, 0.513, 0.008, 40), 2},
		"indefinite": {func(s, t float64) float64 {
			return burst(20, 0.5, 0.07, 30)(s, t) + burst(-20, 0.5, 0.07, 50)(s, t)
		}, 3},
		"band-pass": {func(s, t float64) float64 {
			x := (s - t) / 0.03
			return min(s, t) + 40*math.Pow(math.Sin(math.Pi*s)*math.Sin(math.Pi*t), 8)*math.Exp(-x*x/2)*math.Cos(120*math.Pi*(s-t))
		}, 3},
	} {
		e := kit.Must(continuum.KLT(c.kernel, 0, 1, c.modes))
		grid := kit.Must(transforms.KLT(kit.Must(continuum.Discretize(c.kernel, 0, 1, 500)))).Variances()
		assert.InDeltaSlice(t, grid[:c.modes], e.Variances(), 1e-5, name)
		assert.True(t, e.Converged() || name == "narrow", name)
		t.Logf("%s: %d nodes, converged %v, error %.1e", name, e.Nodes(), e.Converged(), slices.Max(e.Errors()))
	}
}

func TestNarrowRidgeStillConverges(t *testing.T) {
	for _, alpha := range []float64{30, 100, 300, 1000} {
		e := kit.Must(continuum.KLT(kit.Must(continuum.OrnsteinUhlenbeck(alpha)), -1, 1, 4))
		assert.True(t, e.Converged(), fmt.Sprint(alpha, e.Nodes(), e.Errors()))
		assert.InEpsilon(t, ornsteinVariance(alpha, 3), e.Variances()[3], 1e-11)
	}
}
