// Package searchtree finds the automorphism group of a coloured graph.
//
// It fixes one vertex after another, and refines, until every vertex is told
// from every other: that is the first path. An automorphism maps it to a path
// whose refinements look the same. From the deepest level up, the search tries
// each other vertex in place of the one that was fixed, unless the generators
// found so far already take one to the other. So it yields a base and strong
// generators, and the order is the product of the orbits' sizes.
package searchtree

import (
	"context"
	"slices"

	"github.com/commutant/commutant/graphaut/internal/equitable"
	"github.com/commutant/commutant/internal/groups/group"
)

type searcher struct {
	ctx   context.Context
	err   error
	poll  int // the work at which the context is asked again
	graph *equitable.Graph
	*equitable.Partition

	levels []level
	// leaf is the order of the vertices at the end of the first path. Every cell
	// on that path is a range of it.
	leaf       []int32
	generators []group.Perm
	guesser
}

// level is one step of the first path.
type level struct {
	mark               int
	cell, size, vertex int32
	// digests are those of the refinement that followed, and end is the mark after it.
	digests []uint64
	end     int
}

// Run hands found the strong generators of g's group. It stops at an error of
// the context or of found. Any first few generators are strong ones of a subgroup.
func Run(ctx context.Context, g *equitable.Graph, found func(group.Strong) error) error {
	n := len(g.Colors)
	s := &searcher{ctx: ctx, graph: g, Partition: equitable.New(g), guesser: newGuesser(n)}
	s.firstPath()
	orbits := group.NewSets(n)
	failedAt := make([]int, n) // for the root of an orbit, one more than the level at which it failed
	for depth := len(s.levels) - 1; depth >= 0 && s.err == nil; depth-- {
		l := &s.levels[depth]
		s.Undo(l.mark)
		for _, v := range s.leaf[l.cell : l.cell+l.size] {
			if orbits.Size(l.vertex) == int(l.size) || !s.alive() {
				break
			}
			root := orbits.Find(v)
			if root == orbits.Find(l.vertex) || failedAt[root] == depth+1 {
				continue
			}
			p := s.try(depth, depth, v, &stabilizer{generators: s.generators, known: true})
			if p == nil {
				failedAt[root] = depth + 1
				continue
			}
			for i, j := range p {
				if int32(i) != j {
					root, absorbed := orbits.Join(int32(i), j)
					if failedAt[absorbed] == depth+1 {
						failedAt[root] = depth + 1
					}
				}
			}
			s.generators = append(s.generators, p)
			if err := found(group.Strong{Perm: p, Point: l.vertex, Orbit: orbits.Size(l.vertex)}); err != nil {
				return err
			}
		}
	}
	return s.err
}

// alive reports whether the search may go on. It asks the context about once a millisecond.
func (s *searcher) alive() bool {
	if s.err == nil && s.Work-s.poll >= 0 {
		s.poll, s.err = s.Work+1<<17, s.ctx.Err()
	}
	return s.err == nil
}

func (s *searcher) firstPath() {
	s.Refine(func(uint64) bool { return s.alive() })
	for marks := []int{0}; s.alive() && !s.Discrete(); {
		c := s.Target(marks)
		marks = append(marks, s.Mark())
		members := s.Cell(c)
		l := level{mark: s.Mark(), cell: c, size: int32(len(members)), vertex: members[len(members)-1]}
		s.Individualize(l.vertex)
		s.Refine(func(digest uint64) bool {
			l.digests = append(l.digests, digest)
			return s.alive()
		})
		l.end = s.Mark()
		s.levels = append(s.levels, l)
	}
	s.leaf = slices.Clone(s.Order)
}

// try fixes v in place of the first path's vertex at a depth, on a path that
// left the first at top. It returns an automorphism that maps the first path
// onto a continuation of this one, or nil if there is none.
func (s *searcher) try(top, depth int, v int32, above *stabilizer) group.Perm {
	l := &s.levels[depth]
	defer s.Undo(l.mark)
	s.Individualize(v)
	steps := 0
	alike := s.Refine(func(digest uint64) bool {
		steps++
		return steps <= len(l.digests) && digest == l.digests[steps-1] && s.alive()
	})
	if !alike || steps != len(l.digests) || s.Mark() != l.end {
		return nil
	}
	// Most automorphisms of a huge group move few vertices, and show long before the leaf.
	if below := depth - top; below&(below+1) == 0 || s.Discrete() {
		if p := s.guess(s.levels[top].mark); p != nil || s.Discrete() {
			return p
		}
	}
	return s.branch(top, depth+1, &stabilizer{above: above, vertex: v})
}

// branch tries the vertices of the target cell at a depth, one of each known orbit.
func (s *searcher) branch(top, depth int, symmetry *stabilizer) group.Perm {
	l := &s.levels[depth]
	if len(s.Cell(l.cell)) != int(l.size) {
		return nil
	}
	first := l.vertex
	if s.CellOf(first) != l.cell {
		first = s.Cell(l.cell)[l.size-1]
	}
	before := s.Work
	if p := s.try(top, depth, first, symmetry); p != nil {
		return p
	}
	failed := []int32{first}
	var covered map[int32]bool
	for _, v := range slices.Clone(s.Cell(l.cell)) {
		// Orbits are worth their price once the failures have cost as much.
		if covered == nil && s.Work-before > len(s.Order)+len(s.generators) {
			covered = map[int32]bool{}
		}
		for ; covered != nil && len(failed) > 0; failed = failed[1:] {
			s.cover(covered, failed[0], symmetry)
		}
		if v == first || covered[v] || !s.alive() {
			continue
		}
		if p := s.try(top, depth, v, symmetry); p != nil {
			return p
		}
		failed = append(failed, v)
	}
	return nil
}
