package searchtree

import (
	"slices"

	"github.com/commutant/commutant/internal/groups/group"
)

// try fixes v in place of the first path's vertex at a depth. It returns a
// generator that enlarges the top level's orbit, or nil if no automorphism maps
// the first path onto a continuation of this one.
//
// An automorphism also maps the children of a node on the first path to those of
// its image. So if v fails as none of them did, it is foreign: its siblings fail
// too. In a rigid graph, one child then settles a node, where all would be needed.
func (s *searcher) try(depth int, v int32, above *stabilizer) (p group.Sparse, foreign bool) {
	l := &s.levels[depth]
	defer s.Undo(l.mark)
	before := s.Work
	alike := s.follow(depth, v, func(trace uint64) bool {
		if depth == s.top {
			return l.record(trace, depth)
		}
		foreign = foreign || !l.deviations.has(trace)
		if s.traces == nil {
			return !foreign
		}
		s.refuted = !s.traces.has(trace)
		return !s.refuted
	})
	if depth == s.top {
		l.work += s.Work - before
	}
	if !alike {
		if s.refuted || foreign && s.traces == nil {
			l.remember(v)
		}
		return nil, foreign || s.refuted
	}
	// Most automorphisms of a huge group move few vertices, and show long before the leaf.
	if below := depth - s.top; below&(below+1) == 0 || s.Discrete() {
		p = s.guess(s.levels[s.top].mark)
	}
	if p == nil && !s.Discrete() {
		p = s.branch(depth+1, &stabilizer{above: above, vertex: v})
	}
	if p == nil && depth == s.top {
		l.lookalikes++
	}
	return p, p == nil && l.lookalikes == 0 || s.refuted
}

// record keeps a deviation for the levels above, and reports whether there are any.
func (l *level) record(trace uint64, depth int) bool {
	if depth == 0 {
		return false
	}
	if l.deviations == nil {
		l.deviations = traceSet{}
	}
	return l.deviations.add(trace)
}

// remember puts v first among the recent foreign vertices.
func (l *level) remember(v int32) {
	others := slices.DeleteFunc(l.recent, func(u int32) bool { return u == v })
	l.recent = slices.Insert(others[:min(len(others), 7)], 0, v)
}

// branch tries the vertices of the target cell at a depth, one of each known orbit.
func (s *searcher) branch(depth int, symmetry *stabilizer) group.Sparse {
	l := &s.levels[depth]
	if len(s.Cell(l.cell)) != int(l.size) {
		return nil
	}
	// A vertex that gave one path away is likely to give the next away too. Until
	// a path fails, the first path's own vertex leads to generators that move little.
	first := s.Cell(l.cell)[l.size-1]
	if len(l.recent) > 0 && s.levels[s.top].lookalikes > 0 && s.CellOf(l.recent[0]) == l.cell {
		first = l.recent[0]
	} else if s.CellOf(l.vertex) == l.cell {
		first = l.vertex
	}
	before := s.Work
	if p, foreign := s.try(depth, first, symmetry); p != nil || foreign {
		return p
	}
	cell := slices.Clone(s.Cell(l.cell))
	s.random.Shuffle(len(cell), func(i, j int) { cell[i], cell[j] = cell[j], cell[i] })
	front := 0
	for _, v := range append([]int32{first}, l.recent...) {
		if k := slices.Index(cell[front:], v); k >= 0 {
			cell[front], cell[front+k] = v, cell[front]
			front++
		}
	}
	var leaders []int32
	for k := 1; k < len(cell) && s.alive(); k++ {
		// Orbits are worth their price once the failures have cost as much.
		if leaders == nil && s.Work-before > len(s.Order)+len(s.generators) {
			leaders = s.leaders(cell, symmetry)
		}
		if leaders != nil && leaders[k] != int32(k) {
			continue
		}
		if p := s.walkIfDue(depth); p != nil {
			return p
		}
		if p, foreign := s.try(depth, cell[k], symmetry); p != nil || foreign {
			return p
		}
	}
	return nil
}
