package continuum_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/transforms/continuum"
)

// ornsteinFrequency returns the k-th ω of exp(−α|s−t|) on [−1, 1]: ω = kπ/2 + atan(α/ω).
func ornsteinFrequency(alpha float64, k int) float64 {
	lo, hi := float64(k)*math.Pi/2, float64(k+1)*math.Pi/2
	for range 60 {
		if mid := (lo + hi) / 2; mid < float64(k)*math.Pi/2+math.Atan(alpha/mid) {
			lo = mid
		} else {
			hi = mid
		}
	}
	return lo
}

func ornsteinVariance(alpha float64, k int) float64 {
	omega := ornsteinFrequency(alpha, k)
	return 2 * alpha / (alpha*alpha + omega*omega)
}

func TestKinkedKernelsMatchTheirClosedForms(t *testing.T) {
	sine := func(offset float64) func(int, float64) (float64, float64) {
		return func(k int, x float64) (float64, float64) {
			omega := (float64(k) + offset) * math.Pi
			return 1 / (omega * omega), math.Sqrt2 * math.Sin(omega*x)
		}
	}
	for name, c := range map[string]struct {
		kernel    continuum.Kernel
		lo, trace float64
		want      func(k int, x float64) (variance, mode float64)
	}{
		"Wiener": {continuum.Wiener, 0, 0.5, sine(0.5)},
		"bridge": {continuum.Bridge, 0, 1.0 / 6, sine(1)},
		"Ornstein-Uhlenbeck": {kit.Must(continuum.OrnsteinUhlenbeck(2)), -1, 2, func(k int, x float64) (float64, float64) {
			omega, variance := ornsteinFrequency(2, k), ornsteinVariance(2, k)
			return variance, math.Cos(omega*x+float64(k)*math.Pi/2) / math.Sqrt(1+variance/2)
		}},
	} {
		e := kit.Must(continuum.KLT(c.kernel, c.lo, 1, 10))
		assert.True(t, e.Converged(), name)
		assert.LessOrEqual(t, e.Nodes(), 100, name)
		left, worst := c.trace, 0.0
		for k, got := range e.Variances() {
			want, _ := c.want(k, 0)
			assert.InEpsilon(t, want, got, 1e-12, name)
			assert.InDelta(t, want, got, e.Errors()[k], name)
			for _, x := range []float64{c.lo, 0.123, 0.77, 1} {
				_, mode := c.want(k, x)
				assert.InDelta(t, mode, e.Mode(k, x), 1e-10, name)
			}
			left, worst = left-want, max(worst, math.Abs(got/want-1))
			assert.InDelta(t, left, kit.Must(e.TruncationError(k+1)), 1e-13, name)
		}
		t.Logf("%s: relative error %.1e with %d nodes", name, worst, e.Nodes())
	}
}

func TestManyModes(t *testing.T) {
	if testing.Short() {
		t.Skip("takes rules of several hundred nodes")
	}
	e := kit.Must(continuum.KLT(continuum.Bridge, 0, 1, 100))
	assert.True(t, e.Converged())
	assert.InEpsilon(t, 1/(1e4*math.Pi*math.Pi), e.Variances()[99], 1e-10)
}

func TestSmoothKernel(t *testing.T) {
	// Mehler's kernel has the eigenvalues exp(−(k+½)).
	e := kit.Must(continuum.KLT(func(s, t float64) float64 {
		return math.Exp(-((s*s+t*t)*math.Cosh(1)-2*s*t)/(2*math.Sinh(1))) / math.Sqrt(2*math.Pi*math.Sinh(1))
	}, -9, 9, 12))
	assert.True(t, e.Converged())
	for k, v := range e.Variances() {
		assert.InDelta(t, math.Exp(-float64(k)-0.5), v, 1e-14)
	}
}

func TestMixedKernel(t *testing.T) {
	kernel := kit.Must(continuum.Mixed(2, 0.5))
	e := kit.Must(continuum.KLT(kernel, -1, 1, 4))
	// NumPy's midpoint rules of 500 and 1000 points, extrapolated.
	assert.InDeltaSlice(t, []float64{0.8289049569, 0.5486300317, 0.2889764354, 0.1637272232}, e.Variances(), 1e-9)
	for k := range 4 {
		assert.InDelta(t, math.Pow(-1, float64(k))*e.Mode(k, 0.4), e.Mode(k, -0.4), 1e-12)
	}
	values, _ := kit.Eigen(kit.Must(continuum.Discretize(kernel, -1, 1, 100)))
	assert.InDelta(t, e.Variances()[0], values[99], 1e-3)
}

func TestErrorsCoverKernelsThatConvergeSlowly(t *testing.T) {
	if testing.Short() {
		t.Skip("refines to the limit")
	}
	for name, c := range map[string]struct {
		kernel continuum.Kernel
		first  float64
	}{
		"root at the end":   {func(s, t float64) float64 { return math.Sqrt(math.Sqrt(min(s, t)+1) * math.Sqrt(max(s, t)+1)) }, 4 * math.Sqrt2 / 3},
		"jump":              {func(s, t float64) float64 { return kit.Indicator(min(s, t) > 0.3) }, 0.7},
		"narrow":            {kit.Must(continuum.OrnsteinUhlenbeck(1e5)), ornsteinVariance(1e5, 0)},
		"between all nodes": {kit.Must(continuum.OrnsteinUhlenbeck(1e14)), 2e-14},
	} {
		e := kit.Must(continuum.KLT(c.kernel, -1, 1, 2))
		assert.False(t, e.Converged(), name)
		assert.LessOrEqual(t, e.Nodes(), 500, name)
		assert.InDelta(t, c.first, e.Variances()[0], e.Errors()[0], name)
		assert.Less(t, e.Errors()[0], 0.02, name)
		t.Logf("%s: error %.1e, estimate %.1e", name, e.Variances()[0]-c.first, e.Errors()[0])
	}
}

func TestAnyIntervalAndScale(t *testing.T) {
	for _, c := range []struct{ lo, length, scale float64 }{{100, 7, 1}, {0, 1e-100, 1}, {0, 1e100, 1}, {0, 1, 1e300}, {0, 1, 1e-300}} {
		e := kit.Must(continuum.KLT(func(s, t float64) float64 { return c.scale * (min(s, t) - c.lo) }, c.lo, c.lo+c.length, 3))
		assert.InEpsilon(t, c.scale*c.length*c.length*4/(math.Pi*math.Pi), e.Variances()[0], 1e-13)
		assert.InEpsilon(t, math.Sqrt(2/c.length), e.Mode(0, c.lo+c.length), 1e-10)
		assert.True(t, math.IsNaN(e.Mode(0, c.lo+1.001*c.length)))
	}
	zero := kit.Must(continuum.KLT(func(_, _ float64) float64 { return 0 }, 0, 1, 1))
	assert.Equal(t, []float64{0}, zero.Variances())
	assert.True(t, zero.Converged())
}

func TestForwardAndInverse(t *testing.T) {
	e := kit.Must(continuum.KLT(continuum.Wiener, 0, 4, 5))
	for k, c := range kit.Must(e.Forward(func(float64) float64 { return 1 })) {
		assert.InDelta(t, 2*math.Sqrt2/((float64(k)+0.5)*math.Pi), c, 1e-12)
	}
	coefficients := kit.Vector(kit.Rand(1), 5)
	assert.InDeltaSlice(t, coefficients, kit.Must(e.Forward(kit.Must(e.Inverse(coefficients)))), 1e-13)

	assert.ErrorIs(t, kit.Err(e.Forward(nil)), pencil.ErrEmpty)
	assert.ErrorIs(t, kit.Err(e.Forward(math.Acos)), pencil.ErrNotFinite)
	assert.ErrorIs(t, kit.Err(e.Inverse(nil)), pencil.ErrShape)
	assert.ErrorIs(t, kit.Err(e.TruncationError(6)), pencil.ErrArgument)
	assert.Panics(t, func() { e.Mode(5, 0) })
}

func TestBadKernels(t *testing.T) {
	lopsided := func(s, t float64) float64 { return s * t * t }
	holed := func(s, t float64) float64 { return math.Sin(s-t) / (s - t) }
	for _, c := range []struct {
		kernel continuum.Kernel
		lo, hi float64
		n      int
		cause  error
		text   string
	}{
		{nil, 0, 1, 3, pencil.ErrEmpty, "kernel is nil"},
		{lopsided, 0, 1, 3, pencil.ErrNotSymmetric, "R(s,t) = R(t,s)"},
		{holed, 0, 1, 3, pencil.ErrNotFinite, "kernel is NaN at"},
		{continuum.Wiener, 1, 1, 3, pencil.ErrArgument, "hi − lo"},
		{continuum.Wiener, 0, math.Inf(1), 3, pencil.ErrNotFinite, "end of the interval"},
		{continuum.Wiener, 0, 1e300, 3, pencil.ErrNotFinite, "overflows"},
	} {
		for _, err := range []error{kit.Err(continuum.KLT(c.kernel, c.lo, c.hi, c.n)), kit.Err(continuum.Discretize(c.kernel, c.lo, c.hi, c.n))} {
			assert.ErrorIs(t, err, c.cause)
			assert.ErrorContains(t, err, c.text)
		}
	}
	assert.ErrorIs(t, kit.Err(continuum.KLT(continuum.Wiener, 0, 1, 0)), pencil.ErrArgument)
	assert.ErrorIs(t, kit.Err(continuum.KLT(continuum.Wiener, 0, 1, math.MaxInt)), pencil.ErrArgument)
	assert.ErrorIs(t, kit.Err(continuum.Discretize(continuum.Wiener, 0, 1, math.MaxInt)), pencil.ErrTooLarge)
	assert.ErrorIs(t, kit.Err(continuum.OrnsteinUhlenbeck(0)), pencil.ErrArgument)
	assert.ErrorIs(t, kit.Err(continuum.Mixed(1, math.NaN())), pencil.ErrNotFinite)
}
