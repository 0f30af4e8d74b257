package pencil_test

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/spectrum"
)

func TestSolveHermitianMatchesLiteralFormula(t *testing.T) {
	random := kit.Rand(1)
	for _, n := range []int{3, 12} {
		r := kit.CDefinite(random, n)
		general := kit.Must(generators.Members(generators.Tridiagonal(n)))
		for name, space := range map[string]pencil.ComplexSpace{
			"Hermitian": generators.HermitianTridiagonal(n), "real": generators.ComplexSpace(generators.Tridiagonal(n)),
			"skew": generators.ComplexSpace(generators.SkewBanded(n, 1)), "u(n)": generators.SkewHermitian(min(n, 3)),
			"real, not symmetric": generators.ComplexSpace(kit.Must(generators.Span(append(general, generators.Shift(n))...))),
			"general": kit.Must(generators.ComplexSpan(kit.CGaussian(random, n, n), generators.Modulation(n), kit.CGaussian(random, n, n),
				generators.ComplexMatrix(generators.Identity(n)))),
		} {
			if space.Size() != n {
				continue
			}
			d := space.Dim()
			var brackets []mat.CMatrix
			for k := range d {
				brackets = append(brackets, kit.CBracket(r, space.Member(k)))
			}
			wantM := kit.CFill(d, d, func(i, j int) complex128 { return kit.CInner(brackets[i], brackets[j]) })
			wantG := kit.CFill(d, d, func(i, j int) complex128 { return kit.CInner(space.Member(i), space.Member(j)) })
			m, g, err := pencil.MatricesHermitian(r, space)
			require.NoError(t, err)
			scale := kit.CNorm(wantM)
			assert.Less(t, kit.CDistance(m, wantM)/scale+kit.CDistance(g, wantG)/kit.CNorm(wantG), 1e-13, name)

			solution := kit.Must(pencil.SolveHermitian(r, space))
			require.Equal(t, []int{d, d}, []int{solution.Len(), solution.Dim()}, name)
			var sum float64
			for k, value := range solution.Values() {
				a, c := solution.Generator(k), mat.NewCDense(d, 1, solution.Coefficients(k))
				assert.Less(t, kit.CDistance(kit.CMul(wantM, c), kit.CAdd(complex(value, 0), kit.CMul(wantG, c), 0, c)), 1e-12*scale, name)
				rest := a
				for i := range d {
					rest = kit.CAdd(1, rest, -c.At(i, 0), space.Member(i))
				}
				assert.Less(t, kit.CNorm(rest), 1e-13, name)
				for j := range k + 1 {
					assert.InDelta(t, kit.Indicator(j == k), cmplx.Abs(kit.CInner(a, solution.Generator(j))), 1e-12, name)
				}
				assert.InDelta(t, kit.Must(pencil.ResidualHermitian(r, a)), solution.Residuals()[k], 1e-13, name)
				sum += value
			}
			assert.InEpsilon(t, sum, kit.Must(spectrum.SumRuleHermitian(r, space)), 1e-12, name)
			assert.LessOrEqual(t, slices.Max(solution.Values()), kit.Must(spectrum.NormBoundHermitian(r)))
			assert.InDeltaSlice(t, solution.Values()[:2], kit.Must(pencil.SolveHermitian(r, space, pencil.Lowest(2))).Values(), 1e-12*scale, name)
			assert.InDeltaSlice(t, solution.Values(), kit.Must(pencil.SolveJointHermitian([]mat.CMatrix{kit.CAdd(0.6, r, 0, r), kit.CAdd(0.8, r, 0, r)}, space)).Values(), 1e-12*scale)

			known := kit.CGaussian(random, n, n)
			without := kit.Must(pencil.SolveHermitian(r, space, pencil.WithoutComplex(known), pencil.Without(generators.Position(n)), pencil.Lowest(1)))
			assert.Less(t, cmplx.Abs(kit.CInner(known, without.Generator(0)))+cmplx.Abs(kit.CInner(generators.ComplexMatrix(generators.Position(n)), without.Generator(0))), 1e-12, name)
		}
		a := kit.CGaussian(random, n, n)
		c := kit.CBracket(r, a)
		assert.Less(t, kit.CDistance(c, kit.Must(pencil.CommutatorHermitian(r, a))), 1e-14*kit.CNorm(c))
		assert.Less(t, kit.CDistance(kit.CBracket(r, c), kit.Must(pencil.DoubleCommutatorHermitian(r, a))), 1e-14*kit.CNorm(c)*kit.CNorm(r))
		assert.InEpsilon(t, kit.CNorm(c)/kit.CNorm(r)/kit.CNorm(a), kit.Must(pencil.ResidualHermitian(r, a)), 1e-14)
	}
}

func TestChirpedSlepianGenerator(t *testing.T) {
	sizes := []int{3, 48, 256}
	if testing.Short() {
		sizes = sizes[:2]
	}
	for _, n := range sizes {
		slepian := mat.DenseCopyOf(kit.Must(generators.Slepian(n, 0.1)))
		slepian = kit.Add(1, slepian, -slepian.Trace()/float64(n), kit.Eye(n))
		r, want := kit.Chirped(kit.Must(models.Sinc(n, 0.1))), kit.Chirped(kit.Scale(1/kit.Norm(slepian), slepian))
		for _, options := range [][]pencil.Option{nil, {pencil.Best()}} {
			solution := kit.Must(pencil.SolveHermitian(r, generators.HermitianTridiagonal(n), options...))
			got := solution.Generator(1)
			distance := kit.CNorm(kit.CAdd(1, got, -complex(math.Copysign(1, real(kit.CInner(got, want))), 0), want))
			t.Logf("n=%d: error %.0e, λ %.0e", n, distance, solution.Values()[1])
			assert.Less(t, distance, 1e-12)
			assert.Less(t, solution.Values()[1], 1e-26)
			assert.Greater(t, solution.Values()[2], 1e-9)
		}
		assert.True(t, kit.Must(spectrum.IsProlateHermitian(r, generators.HermitianTridiagonal(n))))
		assert.False(t, kit.Must(spectrum.IsProlateHermitian(r, generators.ComplexSpace(generators.Tridiagonal(n)))))
	}
}

func TestStabiliserAlgebra(t *testing.T) {
	// Eigenvalues of multiplicity 3 and 2 are kept by u(3) ⊕ u(2).
	r := kit.Must(models.FunctionHermitian(kit.Chirped(generators.Dirichlet(5)), func(x float64) float64 { return 1 + kit.Indicator(x > 2.5) }))
	assert.Equal(t, []int{3, 2}, kit.Must(spectrum.MultiplicitiesHermitian(r)))
	assert.Equal(t, 13, kit.Must(spectrum.KernelDimHermitian(r, generators.SkewHermitian(5))))
	solution := kit.Must(pencil.SolveHermitian(r, generators.SkewHermitian(5), pencil.WithoutIdentity()))
	a, b := solution.Generator(2), solution.Generator(7)
	assert.Less(t, kit.CNorm(kit.CAdd(1, a, 1, a.H())), 1e-15)
	assert.Less(t, kit.Must(pencil.ResidualHermitian(r, kit.CBracket(a, b))), 1e-14)
	assert.False(t, kit.Must(spectrum.IsWhiteHermitian(r)))
	assert.True(t, kit.Must(spectrum.IsWhiteHermitian(kit.CDiag(2, 2))))
}

func TestHermitianErrorsNameTheCause(t *testing.T) {
	space, shift := generators.HermitianTridiagonal(2), generators.ComplexMatrix(generators.Shift(3))
	solve := func(entries ...complex128) error {
		return kit.Err(pencil.SolveHermitian(mat.NewCDense(2, 2, entries), space))
	}
	for _, c := range []struct {
		err, cause error
		place      string
	}{
		{solve(2, 1i, 1i, 3), pencil.ErrNotSymmetric, "not Hermitian: entries (0,1) and (1,0)"},
		{solve(2, 1i, 1i, 3), pencil.ErrNotSymmetric, "complex symmetric"},
		{solve(2, 0, 0, 3+1i), pencil.ErrNotSymmetric, "entry (1,1)"},
		{solve(2, 0, cmplx.NaN(), 3), pencil.ErrNotFinite, "(1,0)"},
		{kit.Err(generators.ComplexSpan(generators.Modulation(3), shift, kit.CAdd(1i, shift, 0, shift))), pencil.ErrDependent, "member 2"},
		{kit.Err(pencil.Solve(kit.Eye(3), generators.Tridiagonal(3), pencil.WithoutComplex(shift))), pencil.ErrArgument, "Hermitian solver"},
	} {
		assert.ErrorIs(t, c.err, c.cause)
		assert.ErrorContains(t, c.err, c.place)
	}
}
