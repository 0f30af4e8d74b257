package pencil_test

import (
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
)

// literal returns M and G by the paper's trace formulas.
func literal(r mat.Matrix, space pencil.Space) (m, g *mat.Dense) {
	var members, twice []*mat.Dense
	for k := range space.Dim() {
		members = append(members, mat.DenseCopyOf(space.Member(k)))
		twice = append(twice, kit.Bracket(r, kit.Bracket(r, members[k])))
	}
	d := len(members)
	return kit.Fill(d, d, func(i, j int) float64 { return kit.Inner(members[i], twice[j]) }),
		kit.Fill(d, d, func(i, j int) float64 { return kit.Inner(members[i], members[j]) })
}

// literalValues returns the eigenvalues of G^(−½)·M·G^(−½).
func literalValues(m, g mat.Matrix) []float64 {
	scales, v := kit.Eigen(g)
	for k, s := range scales {
		scales[k] = 1 / math.Sqrt(s)
	}
	root := kit.Mul(v, kit.Diag(scales...))
	values, _ := kit.Eigen(kit.Mul(root.T(), m, root))
	return values
}

// spaces returns a space of each kind that the solver treats differently.
func spaces(random *rand.Rand, n int) map[string]pencil.Space {
	scattered := make([]mat.Matrix, 5)
	for k := range scattered {
		a := mat.NewDense(n, n, nil)
		for range 4 {
			a.Set(random.IntN(n), random.IntN(n), random.NormFloat64())
		}
		scattered[k] = a
	}
	chain := kit.Must(generators.Members(generators.Tridiagonal(n)))
	for k := range chain[1:] {
		chain[k] = kit.Add(2, chain[k], random.NormFloat64()/2, chain[k+1])
	}
	return map[string]pencil.Space{
		"diagonal": generators.Diagonal(n), "tridiagonal": generators.Tridiagonal(n), "banded": generators.Banded(n, 2),
		"wide": generators.Banded(n, 4), "cyclic": generators.CyclicTridiagonal(n), "skew": generators.SkewBanded(n, 2),
		"hierarchical": generators.Hierarchical(n),
		"pattern":      kit.Must(generators.Pattern(kit.Add(1, scattered[0], 1, scattered[1]))),
		"scattered":    kit.Must(generators.Span(scattered...)),
		"chain":        kit.Must(generators.Span(chain...)),
		"dense":        kit.Must(generators.Span(kit.Gaussian(random, n, n), kit.Symmetric(random, n), generators.Shift(n), generators.Identity(n))),
	}
}

func TestSolveMatchesLiteralFormula(t *testing.T) {
	random := kit.Rand(1)
	for _, n := range []int{4, 7, 21} {
		r := kit.Add(1, kit.Symmetric(random, n), 3*random.NormFloat64(), kit.Eye(n))
		for name, space := range spaces(random, n) {
			wantM, wantG := literal(r, space)
			m, g, err := pencil.Matrices(r, space)
			require.NoError(t, err)
			assert.Less(t, kit.Distance(m, wantM), 1e-13*kit.Norm(wantM), name)
			assert.Less(t, kit.Distance(g, wantG), 1e-14*kit.Norm(wantG), name)

			want := literalValues(wantM, wantG)
			tolerance := 1e-11 * slices.Max(want)
			solution := kit.Must(pencil.Solve(r, space))
			assert.InDeltaSlice(t, want, solution.Values(), tolerance, name)
			for k, value := range solution.Values() {
				a := solution.Generator(k)
				assert.InDelta(t, 1, kit.Norm(a), 1e-13, name)
				assert.InDelta(t, value, math.Pow(kit.Norm(kit.Bracket(r, a)), 2), tolerance, name)
				assert.InDelta(t, math.Sqrt(value)/kit.Norm(r), solution.Residuals()[k], 1e-13, name)
				assert.Less(t, kit.Distance(a, kit.Must(generators.Combination(space, solution.Coefficients(k)))), 1e-12, name)
			}
		}
	}
}

func TestFewPairsMatchAll(t *testing.T) {
	random := kit.Rand(2)
	sizes := []int{40, 75, 403}
	if testing.Short() {
		sizes = sizes[:2]
	}
	for _, n := range sizes {
		noise := kit.Symmetric(random, n)
		ar := kit.Must(models.AR1(n, 0.8))
		for name, r := range map[string]mat.Matrix{
			"exact": ar, "nearly exact": kit.Add(1, ar, 1e-9, noise), "noisy": kit.Add(1, ar, 1e-2, noise), "noise": noise,
			"sinc": kit.Must(models.Sinc(n, 0.1)), "mixed": kit.Must(models.MixedKernel(n, 2, 0.5)),
		} {
			for _, space := range []pencil.Space{generators.Tridiagonal(n), generators.CyclicTridiagonal(n)}[:1+100/(n+26)] {
				all := kit.Must(pencil.Solve(r, space, pencil.WithoutIdentity()))
				few := kit.Must(pencil.Solve(r, space, pencil.WithoutIdentity(), pencil.Lowest(3)))
				best := kit.Must(pencil.Solve(r, space, pencil.WithoutIdentity(), pencil.Best()))
				require.Equal(t, []int{3, 2, space.Dim() - 1}, []int{few.Len(), best.Len(), few.Dim()}, name)
				for k, value := range few.Values() {
					assert.InDelta(t, all.Values()[k], value, 1e-27+1e-6*value, "%s, n=%d", name, n)
				}
				assert.InEpsilon(t, all.Values()[1], best.Values()[1], 2e-3, "%s, n=%d", name, n)
				assert.Less(t, kit.GeneratorError(best.Generator(0), all.Generator(0)), 1e-7, "%s, n=%d", name, n)
			}
		}
	}
}

func TestIdentityComesFirst(t *testing.T) {
	r, space := kit.Must(models.Sinc(20, 0.1)), generators.Tridiagonal(20)
	for _, options := range [][]pencil.Option{nil, {pencil.Lowest(2)}, {pencil.Best()}} {
		solution := kit.Must(pencil.Solve(r, space, options...))
		assert.Less(t, kit.Distance(solution.Generator(0), kit.Scale(1/math.Sqrt(20), kit.Eye(20))), 1e-15)
		assert.Less(t, kit.GeneratorError(solution.Generator(1), kit.Must(generators.Slepian(20, 0.1))), 1e-13)
	}
	assert.Equal(t, []float64{0}, kit.Must(pencil.Solve(r, space, pencil.Lowest(1))).Values())
	assert.Equal(t, 39, kit.Must(pencil.Solve(r, space, pencil.Lowest(1000))).Len())
	assert.Zero(t, kit.Must(pencil.Solve(kit.Diag(2), generators.Tridiagonal(1), pencil.WithoutIdentity())).Len())
}

func TestSmallEigenvalueKeepsItsDigits(t *testing.T) {
	// Between diagonal variances r₀ and r₁, the coupling E₀₁ + E₁₀ has λ = (r₀ − r₁)².
	const n = 30
	random, variances := kit.Rand(3), make([]float64, n)
	for i := range variances {
		variances[i] = float64(i+1) / n
	}
	variances[1], variances[3] = variances[0]+math.Sqrt(1e-13), variances[2]+math.Sqrt(1e-17)
	q := kit.Orthogonal(random, n)
	members := kit.Must(generators.Members(generators.Tridiagonal(n)))[n:]
	for k, a := range members {
		members[k] = kit.Mul(q, kit.Add(1, a, 0.3, members[min(k+1, n-2)]), q.T())
	}
	values := kit.Must(pencil.Solve(kit.Mul(q, kit.Diag(variances...), q.T()), kit.Must(generators.Span(members...)))).Values()
	assert.InEpsilon(t, 1e-17, values[0], 1e-5)
	assert.InEpsilon(t, 1e-13, values[1], 1e-7)
}

func TestWithoutKnownGenerators(t *testing.T) {
	const n = 9
	random := kit.Rand(4)
	r, a, b, outside := kit.Symmetric(random, n), kit.Gaussian(random, n, n), kit.Gaussian(random, n, n), kit.Gaussian(random, n, n)
	space := kit.Must(generators.Span(a, b, generators.Identity(n)))
	off := func(x mat.Matrix, known ...mat.Matrix) mat.Matrix {
		for _, k := range known {
			x = kit.Add(1, x, -kit.Inner(x, k)/kit.Inner(k, k), k)
		}
		return x
	}
	inside, eye := kit.Add(1, a, 2, b), kit.Eye(n)
	for name, c := range map[string]struct {
		options []pencil.Option
		members []mat.Matrix
	}{
		"identity": {[]pencil.Option{pencil.WithoutIdentity()}, []mat.Matrix{off(a, eye), off(b, eye)}},
		"inside":   {[]pencil.Option{pencil.Without(inside, inside)}, []mat.Matrix{off(a, inside), off(eye, inside)}},
		"outside":  {[]pencil.Option{pencil.Without(outside)}, []mat.Matrix{off(a, outside), off(b, outside), off(eye, outside)}},
		"both": {[]pencil.Option{pencil.Without(outside), pencil.WithoutIdentity()},
			[]mat.Matrix{off(a, eye, off(outside, eye)), off(b, eye, off(outside, eye))}},
	} {
		want := literalValues(literal(r, kit.Must(generators.Span(c.members...))))
		solution := kit.Must(pencil.Solve(r, space, c.options...))
		require.Len(t, solution.Values(), len(want), name)
		assert.InDeltaSlice(t, want, solution.Values(), 1e-11, name)
	}
}

func TestSolveJoint(t *testing.T) {
	random := kit.Rand(5)
	r1, r2, space := kit.Symmetric(random, 8), kit.Scale(3, kit.Symmetric(random, 8)), generators.Tridiagonal(8)
	m1, g := literal(r1, space)
	m2, _ := literal(r2, space)
	assert.InDeltaSlice(t, literalValues(kit.Add(1, m1, 1, m2), g), kit.Must(pencil.SolveJoint([]mat.Matrix{r1, r2}, space)).Values(), 1e-11)

	for _, n := range []int{50, 410} {
		a := kit.Must(generators.Krawtchouk(n, 0.4))
		rs := []mat.Matrix{kit.Scale(1e100, kit.Must(models.Heat(a, 2/float64(n)))), kit.Scale(1e101, a), mat.NewDense(n, n, nil)}
		solution := kit.Must(pencil.SolveJoint(rs, generators.Tridiagonal(n), pencil.WithoutIdentity(), pencil.Best()))
		assert.Less(t, kit.GeneratorError(solution.Generator(0), a), 1e-12)
	}
}

func TestSolveObservations(t *testing.T) {
	random := kit.Rand(6)
	for _, shape := range [][2]int{{3, 260}, {40, 9}} {
		count, n := shape[0], shape[1]
		x := kit.Gaussian(random, count, n)
		centred := kit.Mul(kit.Add(1, kit.Eye(count), -1/float64(count), kit.Fill(count, count, func(int, int) float64 { return 1 })), x)
		space := kit.Must(generators.Span(generators.Periodic(n), generators.Neumann(n), generators.Shift(n), generators.Dilation(n)))
		want := kit.Must(pencil.Solve(kit.Scale(1/float64(count-1), kit.Mul(centred.T(), centred)), space))
		got := kit.Must(pencil.SolveObservations(x, space))
		assert.InEpsilonSlice(t, want.Values(), got.Values(), 1e-10)
		assert.InEpsilonSlice(t, want.Residuals(), kit.Must(pencil.SolveObservations(kit.Scale(1e-100, x), space)).Residuals(), 1e-10)
		assert.InDeltaSlice(t, want.Coefficients(0), got.Coefficients(0), 1e-10)
		want = kit.Must(pencil.Solve(kit.Scale(1/float64(count), kit.Mul(x.T(), x)), space))
		assert.InEpsilonSlice(t, want.Values(), kit.Must(pencil.SolveObservations(x, space, pencil.ZeroMean())).Values(), 1e-10)
		assert.Equal(t, make([]float64, 4), kit.Must(pencil.SolveObservations(mat.NewDense(count, n, nil), space)).Residuals())
	}

	// One cosine commutes with the cosine generator, at a size whose covariance could not be stored.
	const n = 50000
	x := kit.Fill(1, n, func(_, j int) float64 { return math.Cos(math.Pi * 7 * (float64(j) + 0.5) / n) })
	solution := kit.Must(pencil.SolveObservations(x, kit.Must(generators.Span(generators.Periodic(n), generators.Neumann(n))), pencil.ZeroMean()))
	assert.Less(t, solution.Residuals()[0], 1e-15)
	assert.InDelta(t, 0, solution.Coefficients(0)[0], 1e-12)
}

func TestEveryMatrixTypeGivesTheSame(t *testing.T) {
	r, a := kit.Sym(kit.Definite(kit.Rand(7), 6)), generators.Periodic(6)
	solve := func(r, a mat.Matrix) []float64 {
		return append(kit.Must(pencil.Solve(r, kit.Must(generators.Span(a, generators.Position(6))))).Values(), kit.Must(pencil.Residual(r, a)))
	}
	want := solve(r, a)
	for name, form := range kit.Forms(r) {
		assert.Equal(t, want, solve(form, a), name)
		assert.Zero(t, kit.Distance(form, r), "%s was changed", name)
	}
	for name, form := range kit.Forms(a) {
		assert.InEpsilonSlice(t, want, solve(r, form), 1e-14, name)
	}
	upper := mat.NewTriDense(6, mat.Upper, kit.Vector(kit.Rand(8), 36))
	for _, form := range []mat.Matrix{upper, upper.TTri(), kit.Diag(1, 2, 3, 4, 5, 7), mat.NewTridiag(6, make([]float64, 5), make([]float64, 6), []float64{1, 2, 3, 4, 5})} {
		assert.InEpsilonSlice(t, solve(r, mat.DenseCopyOf(form)), solve(r, form), 1e-13)
	}
}

func TestResultIsTheSameOnAnyNumberOfProcessors(t *testing.T) {
	r := kit.Must(models.Sinc(530, 0.1))
	solve := func(processors int) []float64 {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(processors))
		return kit.Must(pencil.Solve(r, generators.Tridiagonal(530), pencil.Best())).Coefficients(1)
	}
	assert.Equal(t, solve(1), solve(5))
}

func TestSkewKernelIsTheStabiliser(t *testing.T) {
	// Eigenvalues of multiplicity 3, 2 and 1 are kept by so(3) ⊕ so(2).
	q := kit.Orthogonal(kit.Rand(9), 6)
	residuals := kit.Must(pencil.Solve(kit.Mul(q, kit.Diag(1, 1, 1, 2, 2, 5), q.T()), generators.Skew(6))).Residuals()
	assert.Less(t, residuals[3], 1e-15)
	assert.Greater(t, residuals[4], 0.1)
}

// basis is a space that Span has not checked.
type basis []mat.Matrix

func (b basis) Size() int { n, _ := b[0].Dims(); return n }

func (b basis) Dim() int { return len(b) }

func (b basis) Member(k int) mat.Matrix { return b[k] }

func TestErrorsNameTheCause(t *testing.T) {
	r, a, space := kit.Definite(kit.Rand(10), 3), generators.Neumann(3), generators.Tridiagonal(3)
	for _, c := range []struct {
		err, cause error
		place      string
	}{
		{kit.Err(pencil.Solve(kit.With(r, 1, 1, math.NaN()), space)), pencil.ErrNotFinite, "(1,1)"},
		{kit.Err(pencil.Solve(kit.With(r, 2, 0, math.Inf(-1)), space)), pencil.ErrNotFinite, "(2,0)"},
		{kit.Err(pencil.Solve(kit.With(r, 2, 0, r.At(2, 0)+1e-3), space)), pencil.ErrNotSymmetric, "(0,2) and (2,0)"},
		{kit.Err(pencil.Solve(r, generators.Tridiagonal(4))), pencil.ErrShape, "size 4"},
		{kit.Err(pencil.Solve(r, basis{a, generators.Position(3), kit.Scale(2, a)})), pencil.ErrDependent, "member 2"},
		{kit.Err(pencil.Solve(r, basis{a, mat.NewDense(3, 3, nil)})), pencil.ErrDependent, "member 1"},
		{kit.Err(pencil.Solve(r, basis{a, kit.With(a, 0, 2, math.NaN())})), pencil.ErrNotFinite, "(0,2) of member 1"},
		{kit.Err(pencil.Solve(r, basis{a, kit.Eye(2)})), pencil.ErrShape, "member 1"},
		{kit.Err(pencil.Solve(r, generators.Banded(3, -1))), pencil.ErrEmpty, "0 members"},
		{kit.Err(pencil.Solve(r, space, pencil.Lowest(0))), pencil.ErrArgument, "Lowest(0)"},
		{kit.Err(pencil.Solve(r, space, pencil.Without(kit.Eye(2)))), pencil.ErrShape, "known generator 0"},
		{kit.Err(pencil.Solve(kit.Huge{Rows: 9000, Cols: 9000}, generators.Tridiagonal(9000))), pencil.ErrTooLarge, "limit"},
		{kit.Err(pencil.SolveJoint([]mat.Matrix{r, kit.Eye(2)}, space)), pencil.ErrShape, "covariance 1"},
		{kit.Err(pencil.SolveObservations(mat.NewDense(1, 3, nil), space)), pencil.ErrArgument, "ZeroMean"},
		{kit.Err(pencil.Residual(r, mat.NewDense(3, 3, nil))), pencil.ErrArgument, "zero"},
		{kit.Err(pencil.DoubleCommutator(kit.Scale(1e200, r), a)), pencil.ErrNotFinite, "overflows"},
	} {
		assert.ErrorIs(t, c.err, c.cause)
		assert.ErrorContains(t, c.err, c.place)
	}
	assert.NoError(t, kit.Err(pencil.Solve(kit.With(r, 2, 0, r.At(2, 0)*(1+1e-15)), space)))
}

func TestNoTieIsMissedAmongValuesBelowTheRoundingOfM(t *testing.T) {
	random, trials := kit.Rand(11), 200
	if testing.Short() {
		trials = 20
	}
	for trial := range trials {
		// Weak links nearly cut the chain, and each piece nearly has generators of its own.
		n, period, link := 20+random.IntN(50), 2+random.IntN(12), math.Pow(10, -3-6*random.Float64())
		if trial%100 == 99 {
			n, period = 410, 60
		}
		r := kit.Must(models.Heat(kit.Jacobi(n, func(i int) float64 { return math.Sin(float64(i * i)) }, func(i int) float64 {
			return math.Pow(link, kit.Indicator(i%period == 0)*(1+float64(i)/float64(n)))
		}), 1))
		all := kit.Must(pencil.Solve(r, generators.Tridiagonal(n), pencil.WithoutIdentity())).Residuals()
		for _, option := range []pencil.Option{pencil.Best(), pencil.Lowest(2)} {
			few := kit.Must(pencil.Solve(r, generators.Tridiagonal(n), pencil.WithoutIdentity(), option))
			if residuals := few.Residuals(); residuals[len(residuals)-1] > few.Resolution() {
				for k, v := range residuals {
					assert.InDelta(t, all[k], v, 0.01*v+0.01*few.Resolution(), "n=%d, period %d, link %g", n, period, link)
				}
			}
		}
	}
}
