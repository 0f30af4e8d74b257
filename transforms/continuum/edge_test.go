package continuum_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/mat"

	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/transforms/continuum"
)

// The values are SciPy's quadratures of ∫Ai(s+z)·Ai(t+z) dz and ½∫u·J(u√s)·J(u√t) du, which cancel nothing.
func TestEdgeKernelsKeepTheirDigits(t *testing.T) {
	for _, c := range [][3]float64{
		{0, 0, 0.06698748377966392}, {-2, 1, 0.0399456890511872}, {1, 1 + 1e-9, 0.007023870150386191},
		{-5, -5.005, 0.7225136126754274}, {3, 3.02, 1.1162702706019007e-05}, {-30, -31, -0.21938428442963367},
	} {
		assert.InEpsilon(t, c[2], continuum.Airy(c[0], c[1]), 1e-11, "%v", c)
	}
	for _, c := range [][4]float64{
		{0, 0, 0, 0.25}, {0, 0, 5, 0.12311459566886002}, {2, 3, 30, 0.00801134135076856}, {2, 10, 10, 0.03549321011394885},
		{0.5, 10, 10 + 1e-8, 0.050000093873520245}, {1.3, 40, 40.1, 0.02635731323169717}, {1.3, 1e-3, 2e-3, 2.6012237940787375e-06},
	} {
		assert.InEpsilon(t, c[3], kit.Must(continuum.Bessel(c[0]))(c[1], c[2]), 1e-11, "%v", c)
	}
}

func TestEdgeKernelsOverTheirRanges(t *testing.T) {
	for x := 10.0; x <= 1e4; x *= 1.25 {
		assert.InEpsilon(t, math.Sqrt(x)/math.Pi, continuum.Airy(-x, -x), 1/x)
		assert.InDelta(t, 0, continuum.Airy(x, x), 1e-20)
	}
	for _, order := range []float64{0, 0.3, 1000} {
		kernel := kit.Must(continuum.Bessel(order))
		for _, x := range []float64{0, 1e-300, 1e-10, 1, 1e6} {
			assert.InDelta(t, 0.125, kernel(x, x), 0.125)
		}
		assert.InEpsilon(t, 1e-6/(2*math.Pi), kernel(1e12, 1e12), 1e-5)
		assert.True(t, math.IsNaN(kernel(-1, 1)))
	}
	assert.True(t, math.IsNaN(continuum.Airy(math.NaN(), 0)))
}

func determinant(e *continuum.Expansion) float64 {
	product := 1.0
	for _, v := range e.Variances() {
		product *= 1 - v
	}
	return product
}

func TestFredholmDeterminants(t *testing.T) {
	// The Tracy–Widom distribution at −2, from SciPy, and the closed form of the hard edge.
	assert.InDelta(t, 0.41322414250512934, determinant(kit.Must(continuum.KLT(continuum.Airy, -2, 8, 8))), 1e-12)
	assert.InDelta(t, math.Exp(-5.0/4), determinant(kit.Must(continuum.KLT(kit.Must(continuum.Bessel(0)), 0, 5, 8))), 1e-12)
}

func relativeResidual(k, l mat.Matrix) float64 {
	return kit.Norm(kit.Bracket(l, k)) / kit.Norm(kit.Mul(l, k))
}

func besselPair(order float64, n int) (k, l mat.Matrix) {
	return kit.Must(continuum.Discretize(kit.Must(continuum.Bessel(order)), 0, 40, n)), kit.Must(continuum.BesselOperator(order, 40, n))
}

func TestOperatorsCommuteInTheLimit(t *testing.T) {
	for name, c := range map[string]struct {
		pair           func(n int) (k, l mat.Matrix)
		coarse, finest float64
	}{
		"Airy": {func(n int) (k, l mat.Matrix) {
			return kit.Must(continuum.Discretize(continuum.Airy, -2, 8, n)), kit.Must(continuum.AiryOperator(-2, 8, n))
		}, 0.159, 0.0028},
		"Bessel": {func(n int) (k, l mat.Matrix) { return besselPair(2, n) }, 0.0031, 4.8e-5},
	} {
		var relative, delta []float64
		for n := 20; n <= 160; n *= 2 {
			k, l := c.pair(n)
			relative, delta = append(relative, relativeResidual(k, l)), append(delta, kit.Must(pencil.Residual(k, l)))
		}
		assert.InEpsilon(t, c.coarse, relative[0], 0.02, name)
		assert.InEpsilon(t, c.finest, relative[3], 0.02, name)
		for i := range 3 {
			assert.Greater(t, relative[i]/relative[i+1], 3.0, name)
			assert.Greater(t, delta[i]/delta[i+1], 3.0, name)
		}
	}
	assert.Greater(t, relativeResidual(besselPair(0, 40))/relativeResidual(besselPair(0, 80)), 3.0)
	assert.InDelta(t, 0.2, relativeResidual(besselPair(1, 80)), 0.05, "order 1 stalls")
}

func TestBadOperators(t *testing.T) {
	assert.InDelta(t, -15, kit.Must(continuum.AiryOperator(-2, 8, 1)).At(0, 0), 1e-14)
	assert.ErrorIs(t, kit.Err(continuum.AiryOperator(-2, 8, 0)), pencil.ErrEmpty)
	assert.ErrorIs(t, kit.Err(continuum.AiryOperator(-2, 8, math.MaxInt)), pencil.ErrTooLarge)
	assert.ErrorIs(t, kit.Err(continuum.AiryOperator(0, 1e300, 4)), pencil.ErrNotFinite)
	assert.ErrorIs(t, kit.Err(continuum.BesselOperator(2, -1, 4)), pencil.ErrArgument)
	assert.ErrorIs(t, kit.Err(continuum.Bessel(-1)), pencil.ErrArgument)
	assert.ErrorIs(t, kit.Err(continuum.Bessel(1001)), pencil.ErrArgument)
	assert.ErrorIs(t, kit.Err(continuum.Bessel(math.NaN())), pencil.ErrNotFinite)
}
