package perm_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/commutant/commutant/generators/perm"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
)

func Example() {
	turn, _ := perm.Parse(5, "(0 1 2 3)")
	flip, _ := perm.Parse(5, "(1 3)")
	square, _ := perm.NewGroup(5, turn, flip)
	fmt.Println(turn.Then(flip), square.Order(), square.Orbits(), square.Contains(perm.Perm{1, 0, 2, 3, 4}))
	// Output: (0 3)(1 2) 8 [[0 1 2 3] [4]] false
}

func TestNotationAndMatrices(t *testing.T) {
	random := kit.Rand(1)
	for n := 1; n < 14; n++ {
		p, q := perm.Perm(random.Perm(n)), perm.Perm(random.Perm(n))
		assert.Equal(t, p, kit.Must(perm.Parse(n, p.String())))
		assert.Equal(t, perm.Identity(n), p.Then(p.Inverse()))
		assert.Zero(t, kit.Distance(kit.Must(p.Then(q).Matrix()), kit.Mul(kit.Must(p.Matrix()), kit.Must(q.Matrix()))))
	}
	assert.Equal(t, perm.Perm{2, 0, 1, 4, 3}, kit.Must(perm.Parse(5, " (0, 2,1) (3 4)")))
	assert.Equal(t, "[7 0]", perm.Perm{7, 0}.String())
	for _, text := range []string{"0 1", "(0 1", "(0 3)", "(0 -1)", "(0 1)(1 2)", "(a)", "((0 1))", "(0 1))"} {
		assert.ErrorIs(t, kit.Err(perm.Parse(3, text)), pencil.ErrArgument, text)
	}
}

// On a path of three points neither 3-cycle is a symmetry, but their sum commutes.
func TestSpanCanCommuteWithoutAMember(t *testing.T) {
	laplacian := kit.Jacobi(3, func(i int) float64 { return float64(1 + i%2) }, func(int) float64 { return -1 })
	space := kit.Must(perm.Span(perm.Perm{1, 2, 0}, perm.Perm{2, 0, 1}))
	assert.Less(t, kit.Must(pencil.Solve(laplacian, space)).Residuals()[0], 1e-14)
	assert.Greater(t, kit.Must(pencil.Residual(laplacian, space.Member(0))), 0.1)
	assert.Zero(t, kit.Distance(kit.Must(perm.Differences(perm.Perm{1, 2, 0})).Member(0), kit.Add(1, space.Member(0), -1, kit.Eye(3))))
}

// closure lists a group by multiplying until nothing is new.
func closure(g *perm.Group) map[string]bool {
	queue, generators := []perm.Perm{perm.Identity(g.Degree())}, g.Generators()
	seen := map[string]bool{queue[0].String(): true}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, s := range generators {
			if p := queue[0].Then(s); !seen[p.String()] {
				seen[p.String()], queue = true, append(queue, p)
			}
		}
	}
	return seen
}

func TestGroupsMatchTheirClosure(t *testing.T) {
	random := kit.Rand(2)
	c3, d4, s3 := kit.Must(perm.Cyclic(3)), kit.Must(perm.Dihedral(4)), kit.Must(perm.Symmetric(3))
	groups := []*perm.Group{kit.Must(perm.Product(c3, s3)), kit.Must(perm.Product(d4, c3)), kit.Must(perm.GridProduct(s3, kit.Must(perm.Cyclic(2)))),
		kit.Must(perm.GridProduct(c3, d4)), kit.Must(perm.Dihedral(100))}
	for n := 1; n <= 6; n++ {
		groups = append(groups, kit.Must(perm.Cyclic(n)), kit.Must(perm.Dihedral(n)), kit.Must(perm.Symmetric(n)))
		for count := range 9 {
			var generators []perm.Perm
			for range count % 3 {
				generators = append(generators, random.Perm(n))
			}
			groups = append(groups, kit.Must(perm.NewGroup(n, generators...)))
		}
	}
	for _, g := range groups {
		want, listed := closure(g), map[string]bool{}
		require.EqualValues(t, len(want), g.Order().Int64(), g.Generators())
		for p := range g.All() {
			require.True(t, want[p.String()] && !listed[p.String()] && g.Contains(p))
			listed[p.String()] = true
		}
		require.Len(t, listed, len(want))
		for range 100 {
			p := perm.Perm(random.Perm(g.Degree()))
			require.Equal(t, want[p.String()], g.Contains(p))
		}
	}
}

func TestLargeOrders(t *testing.T) {
	factorial := func(n int64) *big.Int { return new(big.Int).MulRange(1, n) }
	parse := func(n int, cycles ...string) (generators []perm.Perm) {
		for _, c := range cycles {
			generators = append(generators, kit.Must(perm.Parse(n, c)))
		}
		return generators
	}
	s12 := kit.Must(perm.Symmetric(12))
	for _, c := range []struct {
		generators []perm.Perm
		want       *big.Int
	}{
		{kit.Must(perm.Symmetric(1000)).Generators(), factorial(1000)},
		{append(kit.Must(perm.Cyclic(101)).Generators(), parse(101, "(0 1 2)")...), new(big.Int).Rsh(factorial(101), 1)},
		{kit.Must(perm.Dihedral(500)).Generators(), big.NewInt(1000)},
		{kit.Must(perm.GridProduct(s12, s12)).Generators(), new(big.Int).Mul(factorial(12), factorial(12))},
		{parse(11, "(0 1 2 3 4 5 6 7 8 9 10)", "(2 6 10 7)(3 9 4 5)"), big.NewInt(7920)}, // Mathieu's M11
	} {
		g := kit.Must(perm.NewGroup(len(c.generators[0]), c.generators...))
		assert.Equal(t, c.want.String(), g.Order().String())
		assert.True(t, g.Contains(g.Random(nil).Then(c.generators[0])))
		assert.Equal(t, c.want.Cmp(factorial(int64(g.Degree()))) == 0, g.Contains(parse(g.Degree(), "(0 1)")[0]))
	}
}

func TestRandomIsUniform(t *testing.T) {
	g, source := kit.Must(perm.NewGroup(4, kit.Must(perm.Symmetric(4)).Generators()...)), rand.NewPCG(1, 1)
	counts, chiSquare := map[string]float64{}, 0.0
	for range 2400 {
		counts[g.Random(source).String()]++
	}
	for p := range g.All() {
		chiSquare += (counts[p.String()] - 100) * (counts[p.String()] - 100) / 100
	}
	assert.Less(t, chiSquare, 49.7, "the 0.999 quantile for 23 degrees of freedom")
}

func TestGroupKeepsNoSlice(t *testing.T) {
	p := perm.Perm{1, 2, 0}
	g := kit.Must(perm.NewGroup(3, p, perm.Identity(3)))
	slices.Sort(p)
	slices.Sort(g.Generators()[0])
	assert.Equal(t, []perm.Perm{{1, 2, 0}}, g.Generators())
	assert.False(t, g.Contains(nil) || g.Contains(perm.Perm{1, 1, 5}))
}

func TestBadInput(t *testing.T) {
	wide := kit.Must(perm.Cyclic(5000))
	for cause, errs := range map[error][]error{
		pencil.ErrEmpty:     {kit.Err(perm.NewGroup(0)), kit.Err(perm.Span()), kit.Err(perm.Span(nil)), kit.Err(perm.Product()), kit.Err(perm.Product(nil)), kit.Err(perm.Dihedral(-1))},
		pencil.ErrShape:     {kit.Err(perm.NewGroup(3, perm.Perm{1, 0}))},
		pencil.ErrArgument:  {kit.Err(perm.NewGroup(2, perm.Perm{1, 1})), kit.Err(perm.Perm{0, 2}.Matrix())},
		pencil.ErrDependent: {kit.Err(perm.Span(perm.Perm{1, 0}, perm.Perm{1, 0})), kit.Err(perm.Differences(perm.Identity(2)))},
		pencil.ErrTooLarge:  {kit.Err(perm.Symmetric(1 << 30)), kit.Err(perm.Parse(1<<30, "")), kit.Err(perm.GridProduct(wide, wide))},
	} {
		for k, err := range errs {
			assert.ErrorIs(t, err, cause, k)
		}
	}
}
