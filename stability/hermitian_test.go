package stability_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/stability"
)

// A chirp is a unitary change of basis, so it changes no figure.
func TestHermitianFormsAgreeUnderAChirp(t *testing.T) {
	const n = 5
	r, near := kit.Must(models.Heat(generators.Neumann(n), 1)), kit.Must(models.Heat(generators.Neumann(n), 1.01))
	a, b := generators.Neumann(n), kit.Gaussian(kit.Rand(1), n, n)
	c, space, complexSpace := kit.Chirped(r), kit.Must(generators.Span(a, b)), kit.Must(generators.ComplexSpan(kit.Chirped(a), kit.Chirped(b)))
	values := func(b stability.PencilBounds) []float64 {
		return []float64{b.Eigenvalue.Value, b.BasisEigenvalue.Value, b.Symmetry.Value, b.Generator.Value, b.Identifiability.Value, b.Coefficients.Value}
	}
	assert.InEpsilonSlice(t, values(kit.Must(stability.BoundByNorm(r, space, 1e-4))), values(kit.Must(stability.BoundByNormHermitian(c, complexSpace, 1e-4))), 1e-11)
	assert.InEpsilon(t, kit.Must(stability.ExpectedError(r, 50)), kit.Must(stability.ExpectedErrorHermitian(c, 50)), 1e-13)
	assert.InEpsilon(t, kit.Must(stability.Acceptance(r, 0.1)).Residual, kit.Must(stability.AcceptanceHermitian(c, 0.1)).Residual, 1e-13)
	assert.Equal(t, stability.Unique, kit.Must(stability.JudgeHermitian(c, complexSpace, 0.01)))
	assert.Equal(t, stability.Tied, kit.Must(stability.JudgeHermitian(c, complexSpace, 1)))
	assert.InEpsilon(t, kit.Must(stability.BoundKLT(r, near, 1, 2)).Value, kit.Must(stability.BoundKLTHermitian(c, kit.Chirped(near), 1, 2)).Value, 1e-10)

	r = kit.Must(models.Mixture([]float64{0.1, 1}, r, kit.Diag(5, 4, 3, 2, 1)))
	sectors := kit.Must(generators.Sectors(n, []int{0, 1}, []int{2, 3, 4}))
	want := kit.Must(stability.BoundBlockwise(r, sectors, 0, 1))
	got := kit.Must(stability.BoundBlockwiseHermitian(kit.Chirped(r), []mat.CMatrix{generators.ComplexMatrix(sectors[0]), generators.ComplexMatrix(sectors[1])}, 0, 1))
	assert.InEpsilonSlice(t, []float64{want.Projector.Value, want.Energy.Value, want.FrobeniusEnergy.Value, want.LinearEnergy.Value},
		[]float64{got.Projector.Value, got.Energy.Value, got.FrobeniusEnergy.Value, got.LinearEnergy.Value}, 1e-11)
}

func TestComplexPerturbationBounds(t *testing.T) {
	random, s := kit.Rand(2), shares{}
	for range 300 {
		n := 2 + random.IntN(2)
		r, e := kit.CDefinite(random, n), kit.CDefinite(random, n)
		r = kit.CAdd(1, r, -complex(kit.Norm2(generators.RealForm(r))/2, 0), generators.ComplexMatrix(kit.Eye(n)))
		size := math.Pow(10, -2-3*random.Float64())
		space := kit.Must(generators.ComplexSpan(kit.CGaussian(random, n, n), kit.CGaussian(random, n, n)))
		before := kit.Must(pencil.SolveHermitian(r, space))
		after := kit.Must(pencil.SolveHermitian(kit.CAdd(1, r, complex(size/kit.Norm2(generators.RealForm(e)), 0), e), space))
		b, u, v := kit.Must(stability.BoundByNormHermitian(r, space, size)), before.Generator(0), after.Generator(0)
		s.add("eigenvalue", math.Abs(after.Values()[0]-before.Values()[0]), b.Eigenvalue)
		s.add("identifiability", kit.CNorm(kit.CAdd(1, v, -kit.CInner(u, v), u)), b.Identifiability)
	}
	s.check(t, 2)
}

func TestCommutesHermitian(t *testing.T) {
	const n = 6
	count, slack := trials(t)
	root, a := kit.Chirped(kit.Must(models.Heat(generators.Neumann(n), 0.5))), kit.Chirped(generators.Neumann(n))
	random, rejected := kit.Rand(3), 0.0
	for trial := range count {
		// Real innovations make the observations as far from circular as they can be.
		x := kit.CMul(generators.ComplexMatrix(kit.Gaussian(random, 200, n)), root.T())
		rejected += kit.Indicator(kit.Must(stability.CommutesHermitian(t.Context(), x, a, stability.Resamples(199), stability.Seed(uint64(trial)))) <= 0.05)
		if trial == 0 {
			assert.Equal(t, 0.001, kit.Must(stability.CommutesHermitian(t.Context(), x, a.T())))
		}
	}
	assert.InDelta(t, 0.05, rejected/float64(count), slack)
}
