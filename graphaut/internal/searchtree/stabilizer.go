package searchtree

import "github.com/commutant/commutant/internal/groups/group"

// stabilizer stands for known automorphisms that fix every vertex on the present
// path. A branch that fails there fails for its whole orbit under them. Any such
// automorphisms will do, so they need not generate the whole stabiliser.
type stabilizer struct {
	// Those above are narrowed to the ones that fix vertex, but only once a branch fails.
	above  *stabilizer
	vertex int32

	known      bool
	generators []group.Perm
}

// maxNarrowed bounds the entries of the new permutations that one stabiliser holds.
const maxNarrowed = 1 << 20

// generatorsOf keeps the generators above that fix the vertex, and puts a
// Schreier generator in the place of each that moves it. Dropping those instead
// would leave an exponential search in graphs of Cai, Fürer and Immerman's kind.
func (s *searcher) generatorsOf(t *stabilizer) []group.Perm {
	if t.known {
		return t.generators
	}
	t.known = true
	above, n := s.generatorsOf(t.above), len(s.Order)
	var labels []*group.Label
	for _, g := range above {
		if g[t.vertex] == t.vertex {
			t.generators = append(t.generators, g)
		} else if len(labels) <= maxNarrowed/n && s.alive() {
			labels = append(labels, group.NewLabel(g))
			s.Work += n
		}
	}
	s.Work += len(above)
	tree := group.NewTree(t.vertex, labels...)
	for k, l := range labels {
		// The last points of the tree are the least likely to lie on its edges.
		x := tree.Orbit[len(tree.Orbit)-1-k%len(tree.Orbit)]
		if p := tree.Schreier(x, l.Forward); p.FirstMoved() >= 0 {
			t.generators = append(t.generators, p)
		}
		s.Work += n
	}
	return t.generators
}

// cover adds the orbit of v to a set of orbits.
func (s *searcher) cover(covered map[int32]bool, v int32, t *stabilizer) {
	generators := s.generatorsOf(t)
	covered[v] = true
	for queue := []int32{v}; len(queue) > 0 && s.alive(); queue = queue[1:] {
		for _, g := range generators {
			if u := g[queue[0]]; u != queue[0] && !covered[u] {
				covered[u], queue = true, append(queue, u)
			}
		}
		s.Work += len(generators)
	}
}
