package graphaut_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/encoding/graph6"
	"gonum.org/v1/gonum/graph/multi"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/graphaut"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
)

func TestWeightsLoopsAndScatteredIDs(t *testing.T) {
	weighted, counted := multi.NewWeightedUndirectedGraph(), multi.NewUndirectedGraph()
	for _, e := range [][3]int64{{-7, 40, 2}, {40, 1 << 40, 2}, {-7, -7, 3}} {
		u, v := multi.Node(e[0]), multi.Node(e[1])
		weighted.SetWeightedLine(weighted.NewWeightedLine(u, v, float64(e[2])))
		for range e[2] {
			counted.SetLine(counted.NewLine(u, v))
		}
	}
	laplacian := mat.NewDense(3, 3, []float64{2, -2, 0, -2, 4, -2, 0, -2, 2})
	var heat mat.Dense
	heat.Exp(kit.Scale(-0.3, laplacian))
	for _, g := range []graph.Undirected{weighted, counted} {
		assert.Equal(t, []graph.Node{multi.Node(-7), multi.Node(40), multi.Node(1 << 40)}, graphaut.Nodes(g))
		assert.Zero(t, kit.Distance(kit.Must(graphaut.Adjacency(g)), mat.NewDense(3, 3, []float64{3, 2, 0, 2, 0, 2, 0, 2, 0})))
		assert.Zero(t, kit.Distance(kit.Must(graphaut.Laplacian(g)), laplacian))
		assert.Less(t, kit.Distance(kit.Mul(kit.Must(graphaut.Diffusion(g, 2)), kit.Add(1, kit.Eye(3), 2, laplacian)), kit.Eye(3)), 1e-14)
		assert.Less(t, kit.Distance(kit.Must(graphaut.Heat(g, 0.3)), &heat), 1e-14)
		assert.Equal(t, "1", kit.Must(graphaut.GraphAutomorphisms(t.Context(), g)).Order().String(), "the loop breaks the mirror")
	}
}

func TestGraph6MatchesItsGraph(t *testing.T) {
	random := kit.Rand(1)
	for _, n := range []int{1, 2, 4, 13, 62, 63, 70} {
		g := rule(n, func(int, int) bool { return random.IntN(3) == 0 }).graph()
		assert.Zero(t, kit.Distance(kit.Must(graphaut.Adjacency(graph6.Encode(g))), kit.Must(graphaut.Adjacency(g))), n)
	}
}

func TestBadGraphs(t *testing.T) {
	broken := simple.NewWeightedUndirectedGraph(0, 0)
	broken.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(3), T: simple.Node(8), W: math.Inf(1)})
	assert.ErrorIs(t, kit.Err(graphaut.Laplacian(broken)), pencil.ErrNotFinite)
	assert.ErrorContains(t, kit.Err(graphaut.Laplacian(broken)), "nodes 3 and 8")
	for _, text := range []graph6.Graph{"", "E", "~", "~~", "A !"} {
		assert.ErrorIs(t, kit.Err(graphaut.Adjacency(text)), pencil.ErrArgument, text)
	}
	for _, g := range []graph.Undirected{nil, (*simple.UndirectedGraph)(nil), simple.NewUndirectedGraph(), graph6.Graph("?")} {
		assert.ErrorIs(t, kit.Err(graphaut.GraphAutomorphisms(t.Context(), g)), pencil.ErrEmpty)
		assert.Empty(t, graphaut.Nodes(g))
	}
	assert.ErrorIs(t, kit.Err(graphaut.Heat(edges{n: pencil.MaxSize + 1}.graph(), 1)), pencil.ErrTooLarge)
}
