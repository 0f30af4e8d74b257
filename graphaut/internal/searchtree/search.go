// Package searchtree finds the automorphism group of a coloured graph.
//
// It fixes one vertex after another, and refines, until every vertex is told
// from every other: that is the first path. An automorphism maps it to a path
// whose refinements look the same. From the deepest level up, the search tries
// each other vertex in place of the one that was fixed, unless the generators
// found so far already take one to the other. So it yields a base and strong
// generators, and the order is the product of the orbits' sizes.
//
// Three things shorten a try: the ways in which paths beside the first one failed
// (branch.go, survey.go), the known automorphisms that fix the present path
// (stabilizer.go), and random paths that meet each other (walk.go). Chance and
// digests affect the time alone: each generator is checked edge by edge, and a
// branch is cut only where no automorphism can lead.
package searchtree

import (
	"cmp"
	"context"
	"math/rand/v2"

	"github.com/commutant/commutant/graphaut/internal/equitable"
	"github.com/commutant/commutant/internal/groups/group"
)

type searcher struct {
	ctx   context.Context
	err   error
	poll  int // the work at which the context is asked again
	graph *equitable.Graph
	*equitable.Partition

	// found has had the first few of strong, as many as were handed over.
	found   func(group.Strong) error
	strong  []group.Strong
	handed  int
	holding bool

	levels []level
	// leaf is the order of the vertices at the end of the first path. Every cell
	// on that path is a range of it.
	leaf []int32
	// top is the level whose orbit is being sought. Those below it are complete.
	top        int
	generators []group.Sparse
	orbits     group.Sets
	// failedAt has, for the root of an orbit, one more than the level at which it failed.
	failedAt []int32
	random   *rand.Rand
	guesser
	walker
	survey
}

// Run hands found the strong generators of g's group. It stops at an error of
// the context or of found. Any first few generators are strong ones of a subgroup.
//
// Most graphs are done before a careful choice of the first path would pay. So
// the search starts on a quick one, and holds its generators back for a moment.
// If refinement proves blind to some difference within that time, the
// search may start again on a shorter path.
func Run(ctx context.Context, g *equitable.Graph, found func(group.Strong) error) error {
	random := rand.New(rand.NewPCG(1, 2))
	start := func(lookAhead bool) *searcher {
		n := len(g.Colors)
		s := &searcher{ctx: ctx, found: found, holding: true, graph: g, Partition: equitable.New(g), guesser: newGuesser(n),
			orbits: group.NewSets(n), failedAt: make([]int32, n), random: random}
		s.firstPath(lookAhead)
		return s
	}
	s := start(false)
	for patience := 1<<17 + 4*g.Size(); s.top >= 0 && s.err == nil; {
		if s.completeOrbit(patience) {
			s.top--
			continue
		}
		budget := 1<<18 + s.Work/4
		patience = 4 * s.Work
		for tries := 0; tries < 8 && budget > 0; tries++ {
			other := start(true)
			if budget -= other.Work; other.err == nil && logLeaves(other.levels) < logLeaves(s.levels)-0.1 {
				s = other
			}
		}
	}
	if s.err != nil && s.holding {
		// What was found before the context ended is still worth having.
		for _, strong := range s.strong {
			if err := found(strong); err != nil && err != s.err {
				return err
			}
		}
	}
	s.holding = false
	s.handOver()
	return s.err
}

// alive reports whether the search may go on. It asks the context about once a millisecond.
func (s *searcher) alive() bool {
	if s.err == nil && s.Work-s.poll >= 0 {
		s.holding = s.holding && s.Work < min(1<<20+s.graph.Size(), 1<<23)*32
		s.handOver()
		s.poll, s.err = s.Work+1<<17, cmp.Or(s.err, s.ctx.Err())
	}
	return s.err == nil
}

// handOver gives found the generators that it has not had, unless they are held back.
func (s *searcher) handOver() {
	for ; !s.holding && s.err == nil && s.handed < len(s.strong); s.handed++ {
		s.err = s.found(s.strong[s.handed])
	}
}

// completeOrbit decides for each vertex of the top level's cell whether an
// automorphism takes the first path's vertex to it. It gives up, and may be called
// again, if a lookalike fails after so much work while all generators are held back.
func (s *searcher) completeOrbit(patience int) (done bool) {
	l, failed := &s.levels[s.top], int32(s.top+1)
	s.Undo(l.mark)
	if l.lookalikes == 0 { // not a second call
		s.resetWalks()
		s.resetSurvey()
	}
	for rest := s.leaf[l.cell : l.cell+l.size]; len(rest) > 0 && s.orbits.Size(l.vertex) < int(l.size) && s.alive(); {
		if s.decided(rest[0]) {
			rest = rest[1:]
			continue
		}
		s.surveyIfDue(rest)
		s.refuted = false
		// A walk may end the try with a generator that leaves this vertex open.
		p, _ := s.try(s.top, rest[0], &stabilizer{generators: s.generators, known: true})
		if p == nil {
			s.failedAt[s.orbits.Find(rest[0])] = failed
			if s.holding && l.lookalikes > 0 && s.Work > patience {
				return false
			}
			continue
		}
		for _, m := range p {
			if root, absorbed := s.orbits.Join(m.From, m.To); s.failedAt[absorbed] == failed {
				s.failedAt[root] = failed
			}
		}
		s.generators = append(s.generators, p)
		s.strong = append(s.strong, group.Strong{Moves: p, Point: l.vertex, Orbit: s.orbits.Size(l.vertex)})
		s.handOver()
	}
	return true
}

// decided reports whether v is known to lie in the top level's orbit, or outside it.
func (s *searcher) decided(v int32) bool {
	root := s.orbits.Find(v)
	return root == s.orbits.Find(s.levels[s.top].vertex) || s.failedAt[root] == int32(s.top+1)
}
