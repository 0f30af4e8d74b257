package stability_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/stability"
	"github.com/commutant/commutant/stability/sample"
)

// shares collects, for each bound, the share of it that each instance reaches.
type shares map[string][]float64

func (s shares) add(name string, actual float64, b stability.Bound) {
	if b.Holds {
		s[name] = append(s[name], actual/b.Value)
	}
}

// check requires of each bound that it was tried often, never passed, and approached.
func (s shares) check(t *testing.T, bounds int) {
	assert.Len(t, s, bounds)
	for name, reached := range s {
		t.Logf("%-28s %4d instances, tightest %.3f", name, len(reached), slices.Max(reached))
		assert.GreaterOrEqual(t, len(reached), 200, name)
		assert.LessOrEqual(t, slices.Max(reached), 1+1e-6, name)
		assert.Greater(t, slices.Max(reached), 1.0/20, name)
	}
}

func sine(a, b mat.Matrix) float64 {
	return kit.Norm(kit.Add(1, a, -kit.Inner(a, b)/kit.Inner(b, b), b)) / kit.Norm(a)
}

func TestPerturbationBounds(t *testing.T) {
	random, s := kit.Rand(1), shares{}
	for trial := range 1200 {
		n := 2 + random.IntN(3)
		r := kit.Symmetric(random, n)
		members := []mat.Matrix{kit.Gaussian(random, n, n), kit.Scale(math.Exp(random.NormFloat64()/2), kit.Gaussian(random, n, n))}
		if trial%2 == 1 {
			members[0] = kit.Add(1, kit.Must(models.Function(r, func(float64) float64 { return random.NormFloat64() })), random.Float64()/2, members[1])
		}
		e := kit.Symmetric(random, n)
		size := math.Pow(10, -5*random.Float64())
		e.Scale(size/kit.Norm2(e), e)

		space := kit.Must(generators.Span(members...))
		before, after := kit.Must(pencil.Solve(r, space)), kit.Must(pencil.Solve(kit.Add(1, r, 1, e), space))
		shift := math.Abs(after.Values()[0] - before.Values()[0])
		turn := sine(after.Generator(0), before.Generator(0))
		for form, b := range map[string]stability.PencilBounds{
			"norm": kit.Must(stability.BoundByNorm(r, space, size)), "matrix": kit.Must(stability.BoundByError(r, space, e)),
		} {
			require.Equal(t, trial%2 == 1, b.Symmetry.Holds)
			s.add("eigenvalue, "+form, shift, b.Eigenvalue)
			s.add("basis eigenvalue, "+form, shift, b.BasisEigenvalue)
			s.add("symmetry, "+form, after.Values()[0], b.Symmetry)
			s.add("generator, "+form, turn, b.Generator)
			s.add("identifiability, "+form, turn, b.Identifiability)
			s.add("coefficients, "+form, sine(mat.NewVecDense(2, after.Coefficients(0)), mat.NewVecDense(2, before.Coefficients(0))), b.Coefficients)
		}
	}
	s.check(t, 12)
}

func TestBoundsInClosedForm(t *testing.T) {
	// Over the couplings of diag(1, 1, 3), the eigenvalues are 0 and 4, and G = 2I.
	space := generators.SkewBanded(3, 1)
	const b = 4 * 0.01 * (6 + 0.01)
	for _, scale := range []float64{1, 1e100} {
		got := kit.Must(stability.BoundByNorm(kit.Scale(scale, kit.Diag(1, 1, 3)), space, 0.01*scale))
		assert.InEpsilonSlice(t, []float64{b * scale * scale, 2 * b * scale * scale, 4e-4 * scale * scale, b / (4 - b), b / (4 - b), 2 * b / (4 - 2*b)},
			[]float64{got.Eigenvalue.Value, got.BasisEigenvalue.Value, got.Symmetry.Value, got.Generator.Value, got.Identifiability.Value, got.Coefficients.Value}, 1e-12)
	}
	assert.Equal(t, stability.Bound{Value: 1}, kit.Must(stability.BoundByNorm(kit.Diag(1, 1, 3), space, 0.1)).Generator)
	assert.Equal(t, stability.Bound{Value: 1}, kit.Must(stability.BoundByNorm(kit.Diag(1, 2, 3), space, 0)).Identifiability)
	assert.Equal(t, stability.Bound{Value: math.Inf(1)}, kit.Must(stability.BoundByNorm(kit.Diag(1, 2, 4), space, 0.1)).Symmetry)
	assert.InEpsilon(t, 4e-20, kit.Must(stability.BoundByError(kit.Diag(1, 1, 3), space, kit.Diag(0, 0, 1e-20))).BasisEigenvalue.Value, 1e-12)
}

func TestExpectedErrorMatchesSimulation(t *testing.T) {
	random := kit.Rand(2)
	for _, c := range []struct {
		r     mat.Matrix
		least float64
	}{{kit.Eye(40), 0.85}, {kit.Must(models.AR1(40, 0.9)), 0.45}} {
		var mean float64
		for range 20 {
			mean += kit.Norm2(kit.Add(1, kit.Must(sample.Covariance(kit.Draw(random, 200, c.r))), -1, c.r)) / 20
		}
		expected := kit.Must(stability.ExpectedError(c.r, 200))
		assert.True(t, c.least*expected < mean && mean < expected, "%g against %g", mean, expected)
		assert.Equal(t, 200.0, kit.Must(stability.ObservationsForError(c.r, expected*1.0001)))
	}
	assert.ErrorIs(t, kit.Err(stability.ExpectedError(kit.Diag(5, 4, -1), 10)), pencil.ErrSingular)
}

func TestObservationsForAngleMeetTheBound(t *testing.T) {
	r, space := kit.Diag(1, 1, 3), generators.SkewBanded(3, 1)
	count := kit.Must(stability.ObservationsForAngle(r, space, 0.1))
	reached := kit.Must(stability.BoundByNorm(r, space, kit.Must(stability.ExpectedError(r, int(count))))).Identifiability.Value
	assert.True(t, 0.09999 < reached && reached <= 0.1, reached)
	assert.True(t, math.IsInf(kit.Must(stability.ObservationsForAngle(kit.Eye(3), space, 0.1)), 1))
}

func TestJudge(t *testing.T) {
	r, space := kit.Diag(1, 1.1, 3), generators.SkewBanded(3, 1)
	for errorNorm, want := range map[float64]string{0: "no match", 0.049: "no match", 0.051: "unique", 0.94: "unique", 0.96: "tied"} {
		assert.Equal(t, want, kit.Must(stability.Judge(r, space, errorNorm)).String())
	}
	assert.Equal(t, stability.Tied, kit.Must(stability.Judge(mat.NewDense(3, 3, nil), space, 0)))
	threshold := kit.Must(stability.Acceptance(r, 0.05))
	assert.InDelta(t, 0.01, threshold.Value, 1e-15)
	assert.InDelta(t, kit.Must(pencil.Residual(r, space.Member(0))), threshold.Residual, 1e-15)
}
