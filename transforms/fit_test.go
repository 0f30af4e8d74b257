package transforms_test

import (
	"context"
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/coding"
	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	"github.com/commutant/commutant/generators/perm"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/transforms"
	"github.com/commutant/commutant/transforms/isotypic"
)

// fit returns a fit that is sound: an orthonormal basis, falling variances, and a round trip that works.
func fit(t *testing.T, x mat.Matrix, options ...transforms.Option) *transforms.Transform {
	t.Helper()
	tr, err := transforms.Fit(t.Context(), x, options...)
	require.NoError(t, err)
	require.Less(t, kit.Distance(kit.Mul(tr.Basis().T(), tr.Basis()), kit.Eye(tr.Size())), 1e-10)
	v := tr.Variances()
	slices.Reverse(v)
	require.True(t, slices.IsSorted(v) && v[0] >= 0, "%v", v)
	row := mat.Row(nil, 0, x)
	require.InDeltaSlice(t, row, tr.Inverse(nil, tr.Forward(nil, row)), 1e-10*mat.Norm(x, math.Inf(1)))
	require.NoError(t, new(transforms.Transform).UnmarshalBinary(kit.Must(tr.MarshalBinary())))
	return tr
}

func candidate(tr *transforms.Transform, name string) transforms.Candidate {
	all := tr.Report().Candidates
	return all[slices.IndexFunc(all, func(c transforms.Candidate) bool { return c.Name == name })]
}

func penalty(r mat.Matrix, tr *transforms.Transform) float64 {
	return kit.Must(coding.Penalty(r, tr.Basis()))
}

// resonance is a narrow band in weak noise, whose constant mode is weak.
func resonance(n int) mat.Matrix {
	return kit.Fill(n, n, func(i, j int) float64 {
		lag := float64(i - j)
		return math.Exp(-lag*lag/50)*math.Cos(1.5*lag) + 1e-4*kit.Indicator(i == j)
	})
}

func shifted(x *mat.Dense, offset func(column int) float64) *mat.Dense {
	rows, n := x.Dims()
	return kit.Fill(rows, n, func(i, j int) float64 { return x.At(i, j) + offset(j) })
}

func TestFitFromAHandfulOfRows(t *testing.T) {
	r := resonance(25)
	tr := fit(t, kit.Draw(kit.Rand(1), 8, r))
	assert.Equal(t, "autoregressive", tr.Report().Winner)
	assert.True(t, tr.Report().Significant)
	assert.Less(t, penalty(r, tr), penalty(r, kit.Must(transforms.DCT(25)))/10)
	assert.Less(t, kit.OffDiagonal(tr.Generator(), tr.Basis()), 1e-8)
	for k, v := range tr.Variances() {
		u := mat.NewVecDense(25, mat.Col(nil, k, tr.Basis()))
		assert.InDelta(t, 0, math.Log(v/mat.Inner(u, r, u)), 1.2, "mode %d", k)
	}
}

func TestTheMeanIsPartOfTheModel(t *testing.T) {
	const n = 16
	r := resonance(n)
	x := kit.Draw(kit.Rand(2), 12, r)
	centred := fit(t, x)
	assert.Nil(t, centred.Mean())
	for name, offset := range map[string]func(int) float64{
		"counts": func(int) float64 { return 512 }, "1e9": func(int) float64 { return 1e9 },
		"columns": func(j int) float64 { return 1e9 * math.Sin(float64(j*j)) }, "pattern": func(j int) float64 { return float64(j * j % 7) },
	} {
		tr := fit(t, shifted(x, offset))
		assert.InDelta(t, penalty(r, centred), penalty(r, tr), 0.03, name)
		for j, m := range tr.Mean() {
			assert.InDelta(t, offset(j), m, 1, name)
		}
		assert.Equal(t, offset(0) == offset(1), tr.Mean()[0] == tr.Mean()[1], name)
	}
}

func TestWhiteNoiseShowsNoLead(t *testing.T) {
	random, leads, trials := kit.Rand(3), 0, 40
	if testing.Short() {
		trials = 3
	}
	for trial := range trials {
		if fit(t, kit.Gaussian(random, []int{5, 20, 100}[trial%3], 10)).Report().Significant {
			leads++
		}
	}
	assert.LessOrEqual(t, leads, 1)
	// The score is then the entropy of the source.
	tr := fit(t, kit.Scale(4, kit.Gaussian(random, 4000, 4)))
	assert.InDelta(t, math.Log2(2*math.Pi*math.E*16)/2, candidate(tr, "coordinates").Score, 0.03)
}

func TestSampleKLTHasHonestVariances(t *testing.T) {
	v := fit(t, kit.Gaussian(kit.Rand(4), 10, 24), transforms.Only("klt")).Variances()
	// The sample's own eigenvalues go from about 6 down to 0.
	assert.Less(t, v[0], 1.6)
	assert.Greater(t, v[23], 0.6)
}

func TestAwkwardObservations(t *testing.T) {
	r := kit.Must(models.AR1(8, 0.9))
	x := kit.Draw(kit.Rand(5), 30, r)

	constant := fit(t, kit.Fill(30, 8, func(i, j int) float64 { return map[bool]float64{true: 7, false: x.At(i, j)}[j == 3] }))
	assert.InDelta(t, 0.03, constant.Variances()[7], 0.02, "the least variance of a column, over the number of rows")
	assert.InDelta(t, 1, constant.Basis().At(3, 7), 1e-6)
	assert.Equal(t, 7.0, constant.Mean()[3])

	repeated := fit(t, kit.Fill(30, 8, func(i, j int) float64 { return x.At(i%4, j) }))
	assert.Positive(t, repeated.Variances()[7], "four rows were learnt by heart")
	assert.Less(t, penalty(r, repeated), 0.1)

	two := fit(t, x.Slice(0, 2, 0, 8))
	assert.Equal(t, transforms.Candidate{Name: "klt", Skipped: true, Note: "it needs at least 4 distinct rows"}, candidate(two, "klt"))
	assert.InDelta(t, 1, fit(t, x.Slice(0, 30, 0, 1)).Variances()[0], 0.5)
	assert.True(t, candidate(fit(t, x.Slice(0, 30, 0, 2)), "synthesis").Skipped)

	for _, offset := range []float64{0, 1e9} {
		tr := fit(t, shifted(kit.Eye(2), func(int) float64 { return offset }))
		assert.InDeltaSlice(t, []float64{math.Sqrt2 / 2, -math.Sqrt2 / 2}, mat.Col(nil, 0, tr.Basis()), 1e-15)
		assert.InDeltaSlice(t, []float64{1, 0}, tr.Variances(), 1e-15)
	}
	assert.InDeltaSlice(t, []float64{14, 0, 0}, fit(t, kit.Fill(3, 3, func(i, j int) float64 { return float64((i + 1) * (j + 1)) })).Variances(), 1e-13)
}

// Tiny, sparse and discrete data leave some folds with no variance at all.
func TestDegenerateFolds(t *testing.T) {
	random, trials := kit.Rand(6), 150
	if testing.Short() {
		trials = 10
	}
	for range trials {
		rows, n, density := 2+random.IntN(7), 1+random.IntN(8), random.Float64()
		x := kit.Fill(rows, n, func(int, int) float64 { return kit.Indicator(random.Float64() < density) })
		x.Set(0, 0, 1-x.At(1, 0))
		assert.Equal(t, rows, fit(t, x).Report().Observations)
	}
}

func TestLongRowsGetFastBases(t *testing.T) {
	const n = 1500
	random, dct := kit.Rand(7), kit.Must(transforms.DCT(n))
	x := mat.NewDense(4, n, nil)
	for i := range 4 {
		c := kit.Vector(random, n)
		for k := range c {
			c[k] *= math.Exp(-float64(k) / 200)
		}
		x.SetRow(i, dct.Inverse(nil, c))
	}
	tr := kit.Must(transforms.Fit(t.Context(), x))
	assert.Equal(t, "dct", tr.Report().Winner)
	assert.Equal(t, "it takes at most 1024 columns", candidate(tr, "autoregressive").Note)
	assert.Less(t, len(kit.Must(tr.MarshalBinary())), 25*n)
}

func TestFitIsRepeatable(t *testing.T) {
	x := kit.Draw(kit.Rand(8), 15, kit.Must(models.Heat(kit.Must(generators.Hahn(10, 2, 2)), 0.05)))
	before, want := mat.DenseCopyOf(x), fit(t, x)
	assert.Equal(t, before, x)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	assert.Equal(t, kit.Must(want.MarshalBinary()), kit.Must(fit(t, mat.DenseCopyOf(x.T()).T()).MarshalBinary()))
	for _, scale := range []float64{1e150, 1e-150} {
		tr := fit(t, kit.Scale(scale, x))
		assert.Less(t, kit.Distance(tr.Basis(), want.Basis()), 1e-6)
		assert.InEpsilon(t, scale*scale*want.Variances()[0], tr.Variances()[0], 1e-6)
		assert.InDelta(t, candidate(want, "dct").Score+math.Log2(scale), candidate(tr, "dct").Score, 1e-6)
	}
}

func TestOwnSpacesAndGroups(t *testing.T) {
	const n = 12
	random := kit.Rand(9)
	a := kit.Symmetric(random, n)
	r := kit.Must(models.Heat(a, 0.4))
	tr := fit(t, kit.Draw(random, 20, r), transforms.WithSpace("pair", kit.Must(generators.Span(kit.Symmetric(random, n), a))))
	assert.Equal(t, "pair", tr.Report().Winner)
	assert.Less(t, penalty(r, tr), 0.02)

	group := kit.Must(perm.NewGroup(n, perm.Perm{5, 9, 0, 7, 11, 8, 1, 10, 2, 4, 3, 6}))
	r = kit.Must(isotypic.Average(kit.Must(models.Heat(a, 1)), group))
	tr = fit(t, kit.Draw(random, 20, r), transforms.WithGroup("mine", group), transforms.Only("dct", "klt"))
	assert.Equal(t, "mine", tr.Report().Winner)
	assert.Len(t, tr.Report().Candidates, 3)
	for _, sector := range kit.Must(isotypic.Decompose(group)).Sectors() {
		parts := kit.Mul(tr.Basis().T(), sector)
		for k := range n {
			share := floats.Norm(parts.RawRowView(k), 2)
			assert.InDelta(t, math.Round(share), share, 1e-10, "mode %d straddles two sectors", k)
		}
	}
}

func TestProgressAndCancellation(t *testing.T) {
	x := kit.Gaussian(kit.Rand(10), 8, 5)
	var steps []int
	var last int
	fit(t, x, transforms.Progress(func(done, total int) { steps, last = append(steps, done), total }))
	require.Len(t, steps, last+1)
	for stop, done := range steps {
		assert.Equal(t, stop, done)
		ctx, cancel := context.WithCancel(t.Context())
		tr, err := transforms.Fit(ctx, x, transforms.Progress(func(done, _ int) {
			if done == stop {
				cancel()
			}
		}))
		assert.Nil(t, tr)
		assert.ErrorIs(t, err, context.Canceled)
	}
}

func TestFitRefusals(t *testing.T) {
	x := kit.Gaussian(kit.Rand(11), 6, 4)
	for message, c := range map[string]struct {
		x      mat.Matrix
		option transforms.Option
		cause  error
	}{
		"is nil":           {nil, nil, pencil.ErrEmpty},
		"one observation":  {x.Slice(0, 1, 0, 4), nil, pencil.ErrArgument},
		"all zero":         {mat.NewDense(5, 4, nil), nil, pencil.ErrSingular},
		"are equal":        {kit.Fill(5, 4, func(_, j int) float64 { return float64(j) }), nil, pencil.ErrSingular},
		"entry (2,3)":      {kit.With(x, 2, 3, math.NaN()), nil, pencil.ErrNotFinite},
		"overflows":        {kit.Scale(1e200, x), nil, pencil.ErrNotFinite},
		"cut it":           {kit.Huge{Rows: 3, Cols: 1 << 20}, nil, pencil.ErrTooLarge},
		"entries":          {kit.Huge{Rows: 1 << 30, Cols: 8}, nil, pencil.ErrTooLarge},
		"there are coord":  {x, transforms.Only("DCT"), pencil.ErrArgument},
		"no candidate; ":   {x, transforms.Only(), pencil.ErrArgument},
		"4 distinct rows":  {x.Slice(0, 3, 0, 4), transforms.Only("klt"), pencil.ErrArgument},
		"taken":            {x, transforms.WithSpace("dct", generators.Diagonal(4)), pencil.ErrArgument},
		"space has size 5": {x, transforms.WithSpace("a", generators.Diagonal(5)), pencil.ErrShape},
		"symmetric part":   {x, transforms.WithSpace("a", generators.Skew(4)), pencil.ErrNotSymmetric},
		`group "a" is nil`: {x, transforms.WithGroup("a", (*perm.Group)(nil)), pencil.ErrEmpty},
		`"a" has size 3`:   {x, transforms.WithGroup("a", kit.Must(perm.Cyclic(3))), pencil.ErrShape},
	} {
		err := kit.Err(transforms.Fit(t.Context(), c.x, c.option))
		assert.ErrorIs(t, err, c.cause, message)
		assert.ErrorContains(t, err, message)
	}
}

func TestFitKeepsColumnsInDifferentUnitsApart(t *testing.T) {
	random := kit.Rand(21)
	draw := func(count int, deviations ...float64) *transforms.Transform {
		return kit.Must(transforms.Fit(t.Context(), kit.Mul(kit.Gaussian(random, count, len(deviations)), kit.Diag(deviations...))))
	}
	for _, count := range []int{20, 500} {
		for range 5 {
			assert.Less(t, draw(count, 1e7, 1, 0.1, 0.01).Variances()[1], 3.0)
		}
	}
	report := draw(100, 1e9, 1, 1, 1).Report()
	winner := slices.IndexFunc(report.Candidates, func(c transforms.Candidate) bool { return c.Name == report.Winner })
	assert.Contains(t, report.Candidates[winner].Note, "column 1")
}

func TestAutoregressiveBasisDiagonalisesItsGenerator(t *testing.T) {
	random := kit.Rand(22)
	for _, n := range []int{8, 33, 100} {
		for _, noise := range []float64{0, 1e-8, 1e-6, 1e-4, 1} {
			tone := kit.Fill(20, n, func(i, j int) float64 { return math.Sin(0.7*float64(n*i+j)) + noise*random.NormFloat64() })
			tr := kit.Must(transforms.Fit(t.Context(), tone, transforms.Only("autoregressive")))
			assert.Less(t, kit.OffDiagonal(tr.Generator(), tr.Basis()), 1e-9, "n = %d, noise %g", n, noise)
			strongest := mat.Norm(kit.Mul(tone, mat.DenseCopyOf(tr.Basis()).Slice(0, n, 0, 2)), 2)
			assert.InEpsilon(t, mat.Norm(tone, 2), strongest, noise+1e-3, "two modes hold a tone, at n = %d and noise %g", n, noise)
		}
	}
}
