package graphaut_test

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/graph/encoding/graph6"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/commutant/commutant/generators/models"
	"github.com/commutant/commutant/generators/perm"
	"github.com/commutant/commutant/graphaut"
	"github.com/commutant/commutant/internal/matrix/sparse"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
)

func Example() {
	r := mat.NewSymDense(4, []float64{
		3, 1, 0, 1,
		1, 2, 1, 0,
		0, 1, 3, 1,
		1, 0, 1, 2,
	})
	group, _ := graphaut.Automorphisms(context.Background(), r)
	fmt.Println(group.Order(), group.Orbits(), group.Complete)
	// Output: 4 [[0 2] [1 3]] true
}

// change returns the most by which p changes an entry.
func change(r mat.Matrix, p []int) (most float64) {
	sparse.Visit(r, func(i, j int, v float64) { most = max(most, math.Abs(r.At(p[i], p[j])-v)) })
	inverse := perm.Perm(p).Inverse()
	sparse.Visit(r, func(i, j int, v float64) { most = max(most, math.Abs(r.At(inverse[i], inverse[j])-v)) })
	return most
}

func relabel(random *rand.Rand, r mat.Matrix) *mat.Dense {
	n, _ := r.Dims()
	p, d := random.Perm(n), mat.NewDense(n, n, nil)
	sparse.Visit(r, func(i, j int, v float64) { d.Set(p[i], p[j], v) })
	return d
}

func requireOrder(t *testing.T, want string, r mat.Matrix, options ...graphaut.Option) *graphaut.Symmetry {
	t.Helper()
	g, err := graphaut.Automorphisms(t.Context(), r, options...)
	require.NoError(t, err)
	require.Equal(t, want, g.Order().String())
	require.True(t, g.Complete && !g.Ambiguous && g.Enclosing == g.Group)
	return g
}

func TestGraphsWithKnownOrders(t *testing.T) {
	table := strings.TrimSpace(string(kit.Must(os.ReadFile(kit.Data(t, "graphs.tsv")))))
	for _, line := range strings.Split(table, "\n")[1:] {
		fields := strings.Split(line, "\t")
		t.Run(fields[0], func(t *testing.T) {
			t.Parallel()
			if len(fields[1]) > 2000 && testing.Short() {
				t.Skip("the graph is large")
			}
			text, random := graph6.Graph(fields[1]), kit.Rand(1)
			a := kit.Must(graphaut.Adjacency(text))
			for _, p := range requireOrder(t, fields[2], a).Generators() {
				require.Zero(t, change(a, p))
			}
			requireOrder(t, fields[2], relabel(random, a))
			requireOrder(t, fields[2], relabel(random, kit.Must(graphaut.Diffusion(text, 1))))
		})
	}
}

func TestFamiliesWithClosedForms(t *testing.T) {
	times := func(a, b *big.Int) *big.Int { return new(big.Int).Mul(a, b) }
	gadgets := new(big.Int).Lsh(big.NewInt(4*15), 16)
	plain, twisted := furer(prism(15), false), furer(prism(15), true)
	for name, c := range map[string]struct {
		edges
		want *big.Int
	}{
		"isolated": {edges{n: 1000}, factorial(1000)},
		"complete": {rule(60, func(int, int) bool { return true }), factorial(60)},
		"star":     {rule(201, func(_, j int) bool { return j == 0 }), factorial(200)},
		"matching": {rule(200, func(i, j int) bool { return i^j == 1 }), wreath(big.NewInt(2), 100)},
		"torus":    {torus(100), big.NewInt(80000)},
		"cube":     {cube(7), wreath(big.NewInt(2), 7)},
		"gadgets":  {union(plain, twisted, plain), times(wreath(gadgets, 2), gadgets)},
		"joined lookalikes": {complement(union(slices.Repeat([]edges{rook(), shrikhande()}, 6)...)),
			times(wreath(big.NewInt(1152), 6), wreath(big.NewInt(192), 6))},
		"lookalikes": {union(slices.Repeat([]edges{rook(), shrikhande()}, 12)...),
			times(wreath(big.NewInt(1152), 12), wreath(big.NewInt(192), 12))},
	} {
		t.Run(name, func(t *testing.T) {
			if t.Parallel(); c.n > 500 && testing.Short() {
				t.Skip("the graph is large")
			}
			for seed := range uint64(2) {
				a := c.matrix(kit.Rand(seed))
				g := requireOrder(t, c.want.String(), a)
				p := g.Random(kit.Rand(seed))
				assert.Zero(t, change(a, p))
				assert.True(t, g.Contains(p.Then(g.Generators()[0])))
			}
		})
	}
}

// planted returns a matrix of few values that a random permutation keeps.
func planted(random *rand.Rand, n int) *mat.Dense {
	values := []float64{0, 1, -1, 0.5}[:1+random.IntN(4)]
	r, p := mat.NewDense(n, n, nil), random.Perm(n)
	for a := range n {
		for b := range a + 1 {
			v := values[random.IntN(len(values))]
			for i, j := p[a], p[b]; ; i, j = p[i], p[j] {
				r.Set(i, j, v)
				if r.Set(j, i, v); i == a && j == b {
					break
				}
			}
		}
	}
	return r
}

func TestAgainstBruteForce(t *testing.T) {
	random, trials, ambiguous := kit.Rand(2), 420, 0
	for trial := range trials {
		n, tolerance := 1+trial%7, 0.0
		r := planted(random, n)
		if trial%3 > 0 {
			r, tolerance = kit.Add(1, r, 0.05*float64(trial%3-1), kit.Symmetric(random, n)), 0.6*random.Float64()
		}
		var input mat.Matrix = r
		if trial%2 == 0 {
			input = kit.Forms(r)["BandDense"]
		}
		g := kit.Must(graphaut.Automorphisms(t.Context(), input, graphaut.Tolerance(tolerance)))
		bound, members := tolerance*max(mat.Max(r), -mat.Min(r)), int64(0)
		for _, p := range combin.Permutations(n, n) {
			within := true
			for k := 0; k < n*n && within; k++ {
				within = math.Abs(r.At(p[k/n], p[k%n])-r.At(k/n, k%n)) <= bound
			}
			if g.Contains(p) {
				members++
				require.True(t, within, "trial %d: every element is within the tolerance", trial)
			} else if within {
				require.True(t, g.Ambiguous && g.Enclosing.Contains(p), "trial %d: none is missed in silence", trial)
			}
		}
		require.Equal(t, members, g.Order().Int64())
		require.NotEqual(t, g.Complete, g.Ambiguous)
		if g.Ambiguous {
			ambiguous++
		}
	}
	assert.Positive(t, ambiguous)
	assert.Less(t, ambiguous, trials/3)
}

func TestNoise(t *testing.T) {
	for want, e := range map[string]edges{"120": petersen(), "384": cube(4), "24": cycle(12), "400": cycle(200)} {
		clean := kit.Must(graphaut.Diffusion(e.graph(), 1))
		for seed := range uint64(min(10, 400/e.n)) {
			random := kit.Rand(seed)
			r := relabel(random, kit.Add(1, clean, 1e-3*mat.Max(clean), kit.Sym(kit.Gaussian(random, e.n, e.n))))
			requireOrder(t, want, r, graphaut.Tolerance(1e-2))
			requireOrder(t, "1", r)
			narrow := kit.Must(graphaut.Automorphisms(t.Context(), r, graphaut.Tolerance(3e-3)))
			assert.True(t, narrow.Ambiguous && !narrow.Complete)
			assert.Equal(t, want, narrow.Enclosing.Order().String())
		}
	}
}

func TestTooWideAToleranceIsCutAtTheWidestGap(t *testing.T) {
	r := kit.Must(graphaut.Diffusion(cycle(12).graph(), 1))
	g := kit.Must(graphaut.Automorphisms(t.Context(), r, graphaut.Tolerance(0.3)))
	assert.True(t, g.Ambiguous)
	assert.Equal(t, "24", g.Order().String())
	assert.Equal(t, factorial(12), g.Enclosing.Order())
}

// The far entries of these fall through the tolerance, and down to zero or to rounding noise.
func TestEntriesThatFormAContinuum(t *testing.T) {
	var inverse mat.Dense
	require.NoError(t, inverse.Inverse(kit.Add(1, kit.Eye(150), 1, kit.Must(graphaut.Laplacian(cycle(150).graph())))))
	for _, scale := range []float64{1, -1e150, 1e-150} {
		requireOrder(t, "300", kit.Scale(scale, &inverse))
	}
	requireOrder(t, "1152", kit.Must(graphaut.Heat(torus(12).graph(), 0.1)))
	requireOrder(t, "2", kit.Must(models.Sinc(200, 0.1)))
	requireOrder(t, "1", kit.Symmetric(kit.Rand(1), 200))
}

func TestEveryMatrixType(t *testing.T) {
	r := kit.With(petersen().matrix(kit.Rand(1)), 4, 4, -2)
	want := requireOrder(t, "12", r).Generators()
	for name, form := range kit.Forms(r) {
		assert.Equal(t, want, requireOrder(t, "12", form).Generators(), name)
	}
	requireOrder(t, "1", kit.Diag(5))
	requireOrder(t, "6", mat.NewDense(3, 3, nil))
	requireOrder(t, "2", kit.Diag(math.MaxFloat64, -math.MaxFloat64, math.MaxFloat64))
	requireOrder(t, "1", kit.Diag(1, math.Nextafter(1, 2)), graphaut.Tolerance(0))
}

func TestCancellationKeepsTheSubgroup(t *testing.T) {
	e := union(slices.Repeat([]edges{petersen()}, 6)...)
	for _, r := range []mat.Matrix{e.matrix(kit.Rand(1)), kit.Must(graphaut.Diffusion(e.graph(), 1))} {
		ctx, cancel := context.WithCancel(t.Context())
		last := big.NewInt(1)
		g, err := graphaut.Automorphisms(ctx, r, graphaut.Progress(func(order *big.Int) {
			assert.Positive(t, order.Cmp(last))
			if last = order; order.BitLen() > 16 {
				cancel()
			}
		}))
		require.ErrorIs(t, err, context.Canceled)
		assert.False(t, g.Complete)
		assert.Equal(t, last, g.Order())
		assert.Equal(t, last, kit.Must(perm.NewGroup(e.n, g.Generators()...)).Order())
		assert.Less(t, change(r, g.Random(nil)), 1e-14)

		g, err = graphaut.Automorphisms(ctx, r)
		require.ErrorIs(t, err, context.Canceled)
		assert.Equal(t, "1", g.Order().String())
	}
}

func TestBadMatrices(t *testing.T) {
	find := func(r mat.Matrix, options ...graphaut.Option) error {
		g, err := graphaut.Automorphisms(t.Context(), r, options...)
		assert.Nil(t, g)
		return err
	}
	lopsided, broken := kit.With(kit.Eye(3), 0, 2, 1e-3), kit.With(kit.Eye(3), 1, 1, math.NaN())
	for cause, errs := range map[error][]error{
		pencil.ErrEmpty:        {find(nil), find((*mat.Dense)(nil)), find(&mat.SymDense{})},
		pencil.ErrShape:        {find(mat.NewDense(2, 3, nil))},
		pencil.ErrTooLarge:     {find(kit.Huge{Rows: 1 << 20, Cols: 1 << 20})},
		pencil.ErrNotFinite:    {find(broken), find(kit.Forms(broken)["BandDense"]), find(kit.Eye(2), graphaut.Tolerance(math.NaN()))},
		pencil.ErrNotSymmetric: {find(lopsided), find(kit.Forms(lopsided)["BandDense"])},
		pencil.ErrArgument:     {find(kit.Eye(2), graphaut.Tolerance(-1))},
	} {
		for k, err := range errs {
			assert.ErrorIs(t, err, cause, k)
		}
	}
}
