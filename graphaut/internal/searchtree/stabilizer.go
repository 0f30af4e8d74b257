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
	generators []group.Sparse
}

const (
	// maxNarrowed bounds the entries of the new permutations that one stabiliser holds.
	maxNarrowed = 1 << 20
	// ample is a number of random elements that generate most groups.
	ample = 10
)

// generatorsOf keeps the generators above that fix the vertex, and puts a random
// Schreier generator in the place of each that moves it. Dropping those instead
// would leave an exponential search in graphs of Cai, Fürer and Immerman's kind.
func (s *searcher) generatorsOf(t *stabilizer) []group.Sparse {
	if t.known {
		return t.generators
	}
	t.known = true
	above, n := s.generatorsOf(t.above), len(s.Order)
	var labels []*group.Label
	label := func(g group.Sparse) {
		if len(labels) <= maxNarrowed/n && s.alive() {
			labels = append(labels, group.NewLabel(g.Dense(n)))
			s.Work += n
		}
	}
	for _, g := range above {
		if g.Moves(t.vertex) {
			label(g)
		} else {
			t.generators = append(t.generators, g)
		}
	}
	s.Work += len(above)
	if len(labels) == 0 {
		return t.generators
	}
	wanted := len(labels)
	// The conjugates of those that fix the vertex may fix it too.
	for _, g := range t.generators[max(0, len(t.generators)-ample):] {
		label(g)
	}
	wanted = min(max(wanted, min(2*len(labels), ample)-len(t.generators)/2), 1+maxNarrowed/n)
	tree, product := group.NewTree(t.vertex, labels...), group.Identity(n)
	for k := 0; k < wanted && s.alive(); k++ {
		product.Append(labels[k%len(labels)].Forward)
		product.Append(labels[s.random.IntN(len(labels))].Forward)
		if p := tree.Schreier(tree.Orbit[s.random.IntN(len(tree.Orbit))], product).Sparse(); len(p) > 0 {
			t.generators = append(t.generators, p)
		}
		s.Work += 2 * n
	}
	return t.generators
}

// leaders returns, for each vertex in a copy of a cell, the first index of its orbit.
func (s *searcher) leaders(cell []int32, t *stabilizer) []int32 {
	generators, orbits, index := s.generatorsOf(t), group.NewSets(len(cell)), s.colorTo
	for k, v := range cell {
		index[v] = int32(k) + 1
	}
	for _, g := range generators {
		for _, m := range g {
			if index[m.From] > 0 && index[m.To] > 0 {
				orbits.Join(index[m.From]-1, index[m.To]-1)
			}
		}
		s.Work += len(g)
	}
	leaders := make([]int32, len(cell))
	for k := len(cell) - 1; k >= 0; k-- {
		leaders[orbits.Find(int32(k))], index[cell[k]] = int32(k), 0
	}
	for k := range leaders {
		leaders[k] = leaders[orbits.Find(int32(k))]
	}
	return leaders
}
