package graphaut_test

import (
	"context"
	"encoding/json"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/generators/perm"
	"github.com/commutant/commutant/graphaut"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
)

// The orders of the connected graphs are those that Traces gives.
func TestHardFamilies(t *testing.T) {
	small := doubledHadamard(kit.Rand(1), 11)
	for name, c := range map[string]struct {
		edges
		want string
	}{
		"steiner":   {steiner(kit.Rand(1), 27), "1"},
		"latin":     {switchedLatin(kit.Rand(1), 12, 2), "32"},
		"multipede": {multipede(kit.Rand(1), 200, 380), "1"},
		"hadamard":  {doubledHadamard(kit.Rand(1), 19), "4"},
		"hadamards": {union(small, doubledHadamard(kit.Rand(2), 11), small), fmt.Sprint(2 * 480 * 480 * 1728)},
		"hall":      {hall(), "921600"},
	} {
		t.Run(name, func(t *testing.T) {
			if t.Parallel(); c.n > 150 && testing.Short() {
				t.Skip("the graph is large")
			}
			for seed := range uint64(3) {
				a := c.matrix(kit.Rand(seed))
				assert.Zero(t, change(a, requireOrder(t, c.want, a).Random(kit.Rand(seed))))
			}
		})
	}
}

// countAutomorphisms counts the ways to extend a partial map, one point at a time.
func countAutomorphisms(r *mat.Dense, image []int) (count int64) {
	i := len(image)
	if i == r.RawMatrix().Rows {
		return 1
	}
	for v := range r.RawMatrix().Rows {
		fits := r.At(i, i) == r.At(v, v)
		for j := 0; j < i && fits; j++ {
			fits = image[j] != v && r.At(i, j) == r.At(v, image[j])
		}
		if fits {
			count += countAutomorphisms(r, append(image, v))
		}
	}
	return count
}

// Sums of weighted matchings are regular, so the search has to tell their vertices apart.
func TestRegularColoredGraphsAgainstBacktracking(t *testing.T) {
	random := kit.Rand(3)
	for trial := range 600 {
		n := 6 + 2*(trial%4)
		r := mat.NewDense(n, n, nil)
		for range 2 + trial%3 {
			weight := float64(1 + random.IntN(1+trial%5/2))
			for pair := range slices.Chunk(random.Perm(n), 2) {
				r.Set(pair[0], pair[1], r.At(pair[0], pair[1])+weight)
				r.Set(pair[1], pair[0], r.At(pair[0], pair[1]))
			}
		}
		requireOrder(t, fmt.Sprint(countAutomorphisms(r, nil)), r)
	}
}

func TestDeadlineStopsAHardSearch(t *testing.T) {
	a := multipede(kit.Rand(1), 2000, 4000).matrix(kit.Rand(1))
	ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
	defer cancel()
	g, err := graphaut.Automorphisms(ctx, a)
	require.ErrorIs(t, err, context.DeadlineExceeded)
	assert.False(t, g.Complete)
	assert.Zero(t, change(a, g.Random(nil)))
}

// rootedOrder counts the symmetries of a preferentialTree that fix vertex 0: equal subtrees of a vertex may be permuted.
func rootedOrder(tree edges) *big.Int {
	order, children, shapes := big.NewInt(1), make([][]int, tree.n), map[string]int{}
	for v := tree.n - 1; v >= 0; v-- {
		slices.Sort(children[v])
		for k, run := 1, int64(1); k < len(children[v]); k++ {
			if run++; children[v][k] != children[v][k-1] {
				run = 1
			}
			order.Mul(order, big.NewInt(run))
		}
		shape := fmt.Sprint(children[v])
		if shapes[shape] == 0 {
			shapes[shape] = len(shapes) + 1
		}
		if v > 0 {
			parent := tree.list[v-1][1]
			children[parent] = append(children[parent], shapes[shape])
		}
	}
	return order
}

func TestTreeWithManyGenerators(t *testing.T) {
	n := 30000
	if testing.Short() {
		n = 3000
	}
	// The root carries the tree's only triangle, and so is fixed.
	tree := preferentialTree(kit.Rand(1), n)
	want := rootedOrder(tree)
	want.Lsh(want, 1)
	tree.n, tree.list = n+2, append(tree.list, [2]int{0, n}, [2]int{0, n + 1}, [2]int{n, n + 1})
	a, last := tree.matrix(kit.Rand(2)), big.NewInt(1)
	found := requireOrder(t, want.String(), a, graphaut.Progress(func(order *big.Int) { last = order }))
	assert.Zero(t, want.Cmp(last))

	var stored graphaut.Symmetry
	require.NoError(t, json.Unmarshal(kit.Must(json.Marshal(found)), &stored))
	assert.Zero(t, want.Cmp(stored.Order()))
	assert.Equal(t, found.GeneratorCycles(), stored.GeneratorCycles())
	orbits, random := found.Orbits(), rand.New(rand.NewPCG(1, 1))
	for _, g := range []*perm.Group{found.Group, stored.Group} {
		p := g.Random(random).Then(g.Random(random))
		assert.Zero(t, change(a, p))
		assert.True(t, g.Contains(p))
		for range 20 {
			orbit := orbits[random.IntN(len(orbits))]
			q, i, j := slices.Clone(p), orbit[0], orbit[len(orbit)-1]
			q[i], q[j] = q[j], q[i]
			assert.Equal(t, change(a, q) == 0, g.Contains(q))
		}
	}
	if !testing.Short() {
		defer func() { assert.ErrorIs(t, recover().(error), pencil.ErrTooLarge) }()
		found.Generators()
	}
}
