package timefreq_test

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/spectrum"
	"github.com/commutant/commutant/transforms"
	"github.com/commutant/commutant/transforms/continuum/timefreq"
)

func TestHamiltoniansMatchTheirDefinition(t *testing.T) {
	for _, n := range []int{3, 4, 9, 16} {
		grid := kit.Must(timefreq.Times(n))
		dft := mat.NewCDense(n, n, nil)
		for j, s := range grid {
			for k, u := range grid {
				dft.Set(j, k, cmplx.Rect(1/math.Sqrt(float64(n)), -s*u))
			}
		}
		f, x := generators.RealForm(dft), generators.RealForm(generators.ComplexMatrix(kit.Diag(grid...)))
		p := kit.Mul(f.T(), x, f)
		space := kit.Must(timefreq.Hamiltonians(n))
		for k, want := range []mat.Matrix{kit.Mul(x, x), kit.Mul(p, p), kit.Add(0.5, kit.Mul(x, p), 0.5, kit.Mul(p, x))} {
			assert.Less(t, kit.Distance(want, generators.RealForm(space.Member(k))), 1e-13)
		}
	}
}

func TestRecoverAScaledChirpedOscillator(t *testing.T) {
	const s, g = 1.3, 0.4
	want := []float64{1/(s*s) + s*s*g*g, s * s, -2 * g * s * s}
	for n, tolerance := range map[int]float64{32: 1e-5, 64: 1e-9, 128: 1e-13} {
		h, _, err := timefreq.Recover(kit.Must(timefreq.Mehler(n, s, g, 0.5)))
		require.NoError(t, err)
		got := []float64{h.XX, h.PP, h.XP}
		floats.Scale(want[1]/got[1], got)
		assert.Less(t, floats.Distance(got, want, 2)/floats.Norm(want, 2), tolerance)
		scale, chirp, ok := h.Shape()
		assert.True(t, ok)
		assert.InDeltaSlice(t, []float64{s, g}, []float64{scale, chirp}, 2*tolerance)
	}
}

func TestTheOscillatorGivesTheKLTOfMehlersKernel(t *testing.T) {
	basis := kit.Must(transforms.FromComplexGenerator(kit.Must(timefreq.Oscillator(1.3, 0.4).Matrix(96))))
	for m, v := range kit.Must(basis.Measure(kit.Must(timefreq.Mehler(96, 1.3, 0.4, 0.5)))).Variances()[:20] {
		assert.InEpsilon(t, math.Exp(-0.5*(float64(m)+0.5)), v, 1e-9)
	}
}

func TestOnlyTheLowLevelsAreThoseOfTheContinuum(t *testing.T) {
	levels, _ := kit.Eigen(generators.RealForm(kit.Must(timefreq.Oscillator(1, 0).Matrix(64))))
	m := 0
	for math.Abs(levels[2*m]-float64(m)-0.5) <= 1e-6 {
		m++
	}
	assert.Equal(t, 34, m)
}

func TestRecoverEachClass(t *testing.T) {
	for _, c := range []struct {
		h     timefreq.Hamiltonian
		class string
	}{
		{timefreq.Hamiltonian{XX: 0.5, PP: 0.5}, "elliptic"},
		{timefreq.Hamiltonian{XP: 1}, "hyperbolic"},
		{timefreq.Hamiltonian{XX: 0.5, PP: -0.5}, "hyperbolic"},
		{timefreq.Hamiltonian{PP: math.Sqrt(0.5)}, "parabolic"},
		{timefreq.Hamiltonian{XX: math.Sqrt(0.125), PP: math.Sqrt(0.125), XP: -math.Sqrt(0.5)}, "parabolic"},
	} {
		r := kit.Must(models.FunctionHermitian(kit.Must(c.h.Matrix(64)), func(x float64) float64 { return math.Exp(-x / 100) }))
		h, diagnosis, err := timefreq.Recover(r)
		require.NoError(t, err)
		assert.Equal(t, spectrum.Exact, diagnosis.Match)
		assert.Equal(t, c.class, h.Class().String())
		assert.InDeltaSlice(t, []float64{c.h.XX, c.h.PP, c.h.XP}, []float64{h.XX, h.PP, h.XP}, 1e-12)
	}
	_, diagnosis, _ := timefreq.Recover(generators.ComplexMatrix(kit.Eye(8)))
	assert.Equal(t, spectrum.Tied, diagnosis.Match)
}

func TestClassIsScaleFree(t *testing.T) {
	for _, s := range []float64{-1e300, 1e-300} {
		scale, chirp, _ := timefreq.Hamiltonian{XX: s * 4.25, PP: s * 4, XP: s * -8}.Shape()
		assert.InDeltaSlice(t, []float64{2, 1}, []float64{scale, chirp}, 1e-14)
	}
	for _, h := range []timefreq.Hamiltonian{{}, {XX: math.NaN()}, {PP: math.Inf(1)}} {
		assert.Equal(t, "none", h.Class().String())
		_, _, ok := h.Shape()
		assert.False(t, ok)
	}
}

func onGrid(n int, kernel func(s, t float64) float64) mat.Matrix {
	grid := kit.Must(timefreq.Times(n))
	return kit.Fill(n, n, func(i, j int) float64 { return kernel(grid[i], grid[j]) })
}

func TestAStationaryKernelMustWrapWithAChangeOfSign(t *testing.T) {
	period := math.Sqrt(2 * math.Pi * 64)
	bell := func(x float64) float64 { return math.Exp(-x * x / 2) }
	for _, c := range []struct{ wrap, spurious, tolerance float64 }{{-1, 0, 1e-13}, {0, 0.09, 0.01}, {1, 0.90, 0.01}} {
		h, _, err := timefreq.Recover(generators.ComplexMatrix(onGrid(64, func(s, t float64) float64 {
			return bell(s-t) + c.wrap*(bell(s-t-period)+bell(s-t+period))
		})))
		require.NoError(t, err)
		assert.InDelta(t, c.spurious, math.Abs(h.XX/h.PP), c.tolerance)
	}
}

func TestAChirpOfRandomRateIsNotRotationInvariant(t *testing.T) {
	r := onGrid(256, func(s, t float64) float64 { return math.Exp(-math.Pow((s*s-t*t)/2, 2) / 2) })
	u := kit.Must(kit.Must(timefreq.HermiteGauss(256)).Truncate(16)).Basis()
	assert.InDelta(t, 0.45, kit.OffDiagonal(kit.Mul(u.T(), r, u), kit.Eye(16)), 0.01)
}

func TestBadCovariances(t *testing.T) {
	recovery := func(r mat.CMatrix) error {
		_, _, err := timefreq.Recover(r)
		return err
	}
	for cause, errs := range map[error][]error{
		pencil.ErrEmpty:        {recovery(nil), kit.Err(timefreq.Mehler(0, 1, 0, 1))},
		pencil.ErrShape:        {recovery(mat.NewCDense(3, 4, nil))},
		pencil.ErrArgument:     {recovery(mat.NewCDense(2, 2, nil)), kit.Err(timefreq.Mehler(4, 0, 0, 1)), kit.Err(timefreq.Mehler(4, 1, 0, 0))},
		pencil.ErrTooLarge:     {recovery(generators.ComplexMatrix(kit.Huge{Rows: 1 << 14, Cols: 1 << 14}))},
		pencil.ErrNotSymmetric: {recovery(generators.ComplexMatrix(generators.Shift(4)))},
		pencil.ErrNotFinite: {recovery(generators.ComplexMatrix(kit.Diag(1, math.NaN(), 1))),
			kit.Err(timefreq.Oscillator(0, 0).Matrix(4)), kit.Err(timefreq.Hamiltonian{XX: 1e308}.Matrix(4))},
	} {
		for i, err := range errs {
			assert.ErrorIs(t, err, cause, "case %d", i)
		}
	}
}
