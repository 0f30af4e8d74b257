package generators_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/generators"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
)

func TestEigenvaluesMatchClosedForms(t *testing.T) {
	for _, n := range []int{1, 2, 3, 12} {
		size := float64(n)
		for name, c := range map[string]struct {
			a     mat.Matrix
			value func(k float64) float64
		}{
			"Neumann":           {generators.Neumann(n), func(k float64) float64 { return 2 - 2*math.Cos(math.Pi*k/size) }},
			"Dirichlet":         {generators.Dirichlet(n), func(k float64) float64 { return 2 - 2*math.Cos(math.Pi*(k+1)/(size+1)) }},
			"periodic":          {generators.Periodic(n), func(k float64) float64 { return 2 - 2*math.Cos(2*math.Pi*math.Ceil(k/2)/size) }},
			"position":          {generators.Position(n), func(k float64) float64 { return k - (size-1)/2 }},
			"Hahn":              {kit.Must(generators.Hahn(n, 2, -0.5)), func(k float64) float64 { return k * (k + 2.5) }},
			"Krawtchouk":        {kit.Must(generators.Krawtchouk(n, 0.3)), func(k float64) float64 { return k }},
			"dual Hahn":         {kit.Must(generators.DualHahn(n, 1.5, 0.25)), func(k float64) float64 { return k }},
			"dual Hahn, sum −1": {kit.Must(generators.DualHahn(n, -0.5, -0.5)), func(k float64) float64 { return k }},
			"dual Hahn, sum 0":  {kit.Must(generators.DualHahn(n, 0, 0)), func(k float64) float64 { return k }},
			"Racah":             {kit.Must(generators.Racah(n, size+3, 1, 0.5)), func(k float64) float64 { return k * (k + 4) }},
		} {
			values, _ := kit.Eigen(c.a)
			for k, v := range values {
				assert.InDelta(t, c.value(float64(k)), v, 1e-12, "%s, n=%d", name, n)
			}
		}
	}
}

func TestGridGenerators(t *testing.T) {
	x := mat.NewVecDense(4, []float64{1, 2, 4, 8})
	apply := func(a mat.Matrix) []float64 { return mat.Col(nil, 0, kit.Mul(a, x)) }
	assert.Equal(t, []float64{2, 4, 8, 1}, apply(generators.Shift(4)))
	assert.Equal(t, []float64{8, 4, 2, 1}, apply(generators.Reflection(4)))
	assert.Equal(t, []float64{2, 3, 6, -4}, apply(generators.Translation(4)))
	d, p := generators.Translation(5), generators.Position(5)
	assert.Zero(t, kit.Distance(generators.Dilation(5), kit.Add(0.5, kit.Mul(p, d), 0.5, kit.Mul(d, p))))
}

func TestScaleCouplingsFollowTheBitsOfTheIndices(t *testing.T) {
	a := kit.Must(generators.Multiscale(8, 0.5, 0))
	for level, bit := range []int{4, 2, 1} {
		s := kit.Must(generators.ScaleCoupling(8, level))
		for i := range 8 {
			for j := range 8 {
				parts := (i^j)/bit == 1
				assert.Equal(t, parts, s.At(i, j) == 1)
				assert.Equal(t, parts, a.At(i, j) == float64(bit)/4)
			}
		}
	}
}

func TestNonZeroEntriesAreAllVisitedOnce(t *testing.T) {
	for n := 1; n <= 7; n++ {
		all := []mat.Matrix{generators.Periodic(n), generators.Shift(n), generators.Reflection(n), generators.Dilation(n),
			kit.Must(generators.Slepian(n, 0.1)), kit.Must(generators.Multiscale(n, 0.7, 0.1))}
		for _, space := range []pencil.Space{generators.Hierarchical(n), generators.CyclicTridiagonal(n), generators.Skew(n + 1)} {
			all = append(all, kit.Must(generators.Members(space))...)
		}
		for _, a := range all {
			size, _ := a.Dims()
			visited := mat.NewDense(size, size, nil)
			a.(mat.NonZeroDoer).DoNonZero(func(i, j int, v float64) { visited.Set(i, j, visited.At(i, j)+v) })
			assert.Zero(t, kit.Distance(a, visited))
			_, symmetric := a.(mat.Symmetric)
			assert.True(t, !symmetric || kit.Distance(visited, visited.T()) == 0)
		}
	}
}

func TestSpacesAreIndependentAndOfTheRightDimension(t *testing.T) {
	for _, c := range []struct {
		space pencil.Space
		dim   int
	}{
		{generators.Diagonal(5), 5}, {generators.Tridiagonal(5), 9}, {generators.Tridiagonal(1), 1}, {generators.Banded(5, 2), 12},
		{generators.Banded(5, math.MaxInt), 15}, {generators.CyclicTridiagonal(5), 10}, {generators.CyclicTridiagonal(2), 3},
		{generators.Skew(5), 10}, {generators.SkewBanded(5, 1), 4}, {generators.Hierarchical(64), 8}, {generators.Hierarchical(5), 5},
		{generators.Hierarchical(1), 1}, {kit.Must(generators.Pattern(generators.Shift(5))), 5}, {kit.Must(generators.Pattern(generators.Periodic(5))), 10},
	} {
		assert.Equal(t, c.dim, kit.Must(generators.Span(kit.Must(generators.Members(c.space))...)).Dim())
	}
}

func TestSpanKeepsACopy(t *testing.T) {
	a := kit.Eye(2)
	space := kit.Must(generators.Span(a))
	a.Set(0, 1, 5)
	assert.Zero(t, kit.Distance(space.Member(0), kit.Eye(2)))
}

func TestBadParameters(t *testing.T) {
	for _, err := range []error{
		kit.Err(generators.Slepian(4, 0.5)), kit.Err(generators.Hahn(4, -1, 0)), kit.Err(generators.Krawtchouk(4, 1)),
		kit.Err(generators.DualHahn(4, 0, -2)), kit.Err(generators.Racah(4, 3, 0, 0)), kit.Err(generators.ScaleCoupling(4, 2)),
	} {
		assert.ErrorIs(t, err, pencil.ErrArgument)
	}
	err := kit.Err(generators.Span(generators.Neumann(3), generators.Shift(3), generators.Neumann(3)))
	assert.ErrorIs(t, err, pencil.ErrDependent)
	assert.ErrorContains(t, err, "member 2")
	assert.Panics(t, func() { generators.Tridiagonal(0) })
	assert.Panics(t, func() { generators.Neumann(-1) })
}
