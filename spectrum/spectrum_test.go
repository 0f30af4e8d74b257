package spectrum_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/spectrum"
)

func TestDiagnose(t *testing.T) {
	// Over the couplings of a diagonal R, the eigenvalues are the squared differences of neighbours.
	diagnose := func(scale float64, options []pencil.Option, variances ...float64) spectrum.Diagnosis {
		r := kit.Scale(scale, kit.Diag(variances...))
		return spectrum.Diagnose(kit.Must(pencil.Solve(r, generators.SkewBanded(len(variances), 1), options...)))
	}
	for _, scale := range []float64{1, 1e-100, 1e100} {
		d := diagnose(scale, nil, 1, 1, 3, 6)
		assert.Equal(t, []int{int(spectrum.Exact), 1, 1}, []int{int(d.Match), d.KernelDim, d.Ties})
		assert.InEpsilon(t, 4*scale*scale, d.Gap, 1e-14)

		d = diagnose(scale, nil, 1, 2, 4, 7)
		assert.Equal(t, []int{int(spectrum.Approximate), 0, 1}, []int{int(d.Match), d.KernelDim, d.Ties})
		assert.InEpsilon(t, 3*scale*scale, d.Gap, 1e-14)
		assert.InEpsilon(t, 1/math.Sqrt(70), d.Residual, 1e-14)

		d = diagnose(scale, nil, 1, 2, 3, 7)
		assert.Equal(t, spectrum.Diagnosis{Match: spectrum.Tied, Residual: d.Residual, Ties: 2}, d)
		assert.Equal(t, spectrum.Approximate, diagnose(scale, nil, 1, 1+1e-9, 3).Match)
	}
	assert.Equal(t, spectrum.Diagnosis{Match: spectrum.Tied, KernelDim: 2, Ties: 2}, diagnose(1, nil, 0, 0, 0))
	assert.True(t, diagnose(1, []pencil.Option{pencil.Lowest(1)}, 1, 2, 4).Partial)
	assert.True(t, math.IsInf(diagnose(1, nil, 1, 2).Gap, 1))
	assert.Equal(t, "none", spectrum.Diagnose(nil).Match.String())
}

func TestSumRuleAndNormBound(t *testing.T) {
	random := kit.Rand(1)
	tightest := 0.0
	for range 200 {
		n := 2 + random.IntN(4)
		r := kit.Symmetric(random, n)
		space := kit.Must(generators.Span(kit.Gaussian(random, n, n), kit.Scale(100, kit.Gaussian(random, n, n)), kit.Symmetric(random, n)))
		values := kit.Must(pencil.Solve(r, space)).Values()
		assert.InEpsilon(t, floats.Sum(values), kit.Must(spectrum.SumRule(r, space)), 1e-11)
		bound := kit.Must(spectrum.NormBound(r))
		assert.InEpsilon(t, 4*math.Pow(kit.Norm2(r), 2), bound, 1e-13)
		tightest = max(tightest, slices.Max(values)/bound)
	}
	assert.True(t, 0.9 < tightest && tightest <= 1, tightest)
}

func TestJacobiKernelHasDimensionTwo(t *testing.T) {
	random := kit.Rand(2)
	for range 200 {
		n := 4 + random.IntN(30)
		a := kit.Jacobi(n, func(int) float64 { return random.NormFloat64() }, func(int) float64 { return 0.5 + random.Float64() })
		assert.Equal(t, 2, kit.Must(spectrum.KernelDim(kit.Must(models.Heat(a, 0.3)), generators.Tridiagonal(n))))
	}
}

func TestWhiteNoise(t *testing.T) {
	for _, r := range []mat.Matrix{kit.Scale(2, kit.Eye(6)), mat.NewDense(6, 6, nil)} {
		assert.True(t, kit.Must(spectrum.IsWhite(r)))
		assert.False(t, kit.Must(spectrum.IsProlate(r, generators.Tridiagonal(6))))
		assert.Equal(t, make([]float64, 11), kit.Must(pencil.Solve(r, generators.Tridiagonal(6))).Values())
	}
	assert.False(t, kit.Must(spectrum.IsWhite(kit.Diag(1, 1+1e-9))))
	assert.Equal(t, 519, kit.Must(spectrum.KernelDim(kit.Eye(260), generators.Tridiagonal(260))))
}

func TestProlateProperty(t *testing.T) {
	r := kit.Must(models.Sinc(16, 0.1))
	assert.True(t, kit.Must(spectrum.IsProlate(r, generators.Tridiagonal(16))))
	assert.True(t, kit.Must(spectrum.IsProlate(r, generators.Banded(16, 2))))
	assert.False(t, kit.Must(spectrum.IsProlate(r, kit.Must(generators.Span(generators.Identity(16), generators.Reflection(16))))))
	assert.False(t, kit.Must(spectrum.IsProlate(kit.Must(models.MixedKernel(16, 2, 0.5)), generators.Tridiagonal(16))))
	assert.Equal(t, []int{1, 2, 2, 1}, kit.Must(spectrum.Multiplicities(generators.Periodic(6))))
}

func TestSinusoidalCertificateNeedsTheCorner(t *testing.T) {
	const n = 64
	fourier, cosine := generators.Periodic(n), generators.Neumann(n)
	for _, c := range []struct {
		a                mat.Matrix
		plain, cornered  int
		outsideTheFamily bool
	}{
		{fourier, 1, 2, false}, {kit.Add(0.55, fourier, 0.45, cosine), 1, 2, false}, {cosine, 2, 2, false},
		{kit.Add(0.5, cosine, 0.5, kit.Must(generators.Multiscale(n, 0.7, 0.002))), 1, 1, true},
	} {
		r := kit.Must(models.Heat(c.a, 0.15))
		assert.Equal(t, c.plain, kit.Must(spectrum.KernelDim(r, generators.Tridiagonal(n))))
		assert.Equal(t, c.cornered, kit.Must(spectrum.KernelDim(r, generators.CyclicTridiagonal(n))))
		certified, margin, err := spectrum.NotSinusoidal(r)
		assert.NoError(t, err)
		assert.Equal(t, c.outsideTheFamily, certified)
		assert.Equal(t, c.outsideTheFamily, margin > 1e-6)
	}
}

func TestIdentitiesCarryTheSquareOfTheUnit(t *testing.T) {
	// Only E₀₁ + E₁₀ fails to commute with diag(1, 3), and its λ is (3 − 1)².
	for _, unit := range []float64{0x1p-100, 1, 0x1p100} {
		r := kit.Diag(unit, 3*unit)
		assert.InEpsilon(t, 4*unit*unit, kit.Must(spectrum.SumRule(r, generators.Tridiagonal(2))), 1e-14)
		assert.InEpsilon(t, 36*unit*unit, kit.Must(spectrum.NormBound(r)), 1e-14)
	}
}
