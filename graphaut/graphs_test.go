package graphaut_test

import (
	"math/big"
	"math/bits"
	"math/rand/v2"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/matrix/sparse"
)

// edges is a graph on n points.
type edges struct {
	n    int
	list [][2]int
}

func rule(n int, joined func(i, j int) bool) edges {
	e := edges{n: n}
	for i := range n {
		for j := range i {
			if joined(i, j) {
				e.list = append(e.list, [2]int{i, j})
			}
		}
	}
	return e
}

func cycle(n int) edges { return rule(n, func(i, j int) bool { return i-j == 1 || i-j == n-1 }) }

func cube(d int) edges {
	return rule(1<<d, func(i, j int) bool { return bits.OnesCount(uint(i^j)) == 1 })
}

func petersen() edges {
	subsets := []int{3, 5, 6, 9, 10, 12, 17, 18, 20, 24}
	return rule(10, func(i, j int) bool { return subsets[i]&subsets[j] == 0 })
}

func rook() edges { return rule(16, func(i, j int) bool { return i/4 == j/4 || i%4 == j%4 }) }

// shrikhande has the parameters of rook, so refinement alone cannot tell them apart.
func shrikhande() edges {
	return rule(16, func(i, j int) bool {
		x, y := (i/4-j/4+4)%4, (i-j)%4
		return x%2 == 1 && (y == 0 || y == x) || x == 0 && y%2 == 1
	})
}

func torus(side int) edges {
	e := edges{n: side * side}
	for i := range e.n {
		e.list = append(e.list, [2]int{i, (i + side) % e.n}, [2]int{i, i - i%side + (i+1)%side})
	}
	return e
}

// furer puts Cai, Fürer and Immerman's gadget at each vertex of a cubic graph,
// and may twist one edge. A connected one gains a factor 2 for each independent cycle.
func furer(base edges, twisted bool) edges {
	e, used := edges{n: 10 * base.n}, make([]int, base.n)
	for v := range base.n {
		for k, even := range []int{0, 3, 5, 6} {
			for side := range 3 {
				e.list = append(e.list, [2]int{10*v + 6 + k, 10*v + 2*side + even>>side&1})
			}
		}
	}
	for k, edge := range base.list {
		a, b, twist := 10*edge[0]+2*used[edge[0]], 10*edge[1]+2*used[edge[1]], 0
		if twisted && k == 0 {
			twist = 1
		}
		e.list = append(e.list, [2]int{a, b + twist}, [2]int{a + 1, b + 1 - twist})
		used[edge[0]]++
		used[edge[1]]++
	}
	return e
}

// prism is two cycles of a length, with rungs. It has 4·length symmetries, unless it is the cube.
func prism(length int) edges {
	e := union(cycle(length), cycle(length))
	for i := range length {
		e.list = append(e.list, [2]int{i, i + length})
	}
	return e
}

func complement(e edges) edges {
	g := e.graph()
	return rule(e.n, func(i, j int) bool { return !g.HasEdgeBetween(int64(i), int64(j)) })
}

func union(parts ...edges) (e edges) {
	for _, part := range parts {
		for _, edge := range part.list {
			e.list = append(e.list, [2]int{e.n + edge[0], e.n + edge[1]})
		}
		e.n += part.n
	}
	return e
}

// matrix returns the sparse adjacency matrix under a random relabelling.
func (e edges) matrix(random *rand.Rand) mat.Matrix {
	p := random.Perm(e.n)
	var entries []sparse.Entry
	for _, edge := range e.list {
		i, j := p[edge[0]], p[edge[1]]
		entries = append(entries, sparse.Entry{Row: i, Col: j, Value: 1}, sparse.Entry{Row: j, Col: i, Value: 1})
	}
	return sparse.New(e.n, entries)
}

func (e edges) graph() *simple.UndirectedGraph {
	g := simple.NewUndirectedGraph()
	for i := range e.n {
		g.AddNode(simple.Node(i))
	}
	for _, edge := range e.list {
		g.SetEdge(simple.Edge{F: simple.Node(edge[0]), T: simple.Node(edge[1])})
	}
	return g
}

func factorial(n int64) *big.Int { return new(big.Int).MulRange(1, n) }

// wreath returns the order of the group of some copies of a connected graph.
func wreath(order *big.Int, copies int64) *big.Int {
	power := new(big.Int).Exp(order, big.NewInt(copies), nil)
	return power.Mul(power, factorial(copies))
}
