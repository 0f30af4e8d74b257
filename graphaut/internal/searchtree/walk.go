package searchtree

import (
	"slices"

	"github.com/commutant/commutant/graphaut/internal/equitable"
	"github.com/commutant/commutant/internal/groups/group"
)

// walker takes random paths from the top level to a leaf. Two leaves with one
// trace usually differ by an automorphism. Among k kinds of leaves, two meet
// after about √k walks, where it takes k leaves to meet the first path's.
type walker struct {
	// side is a second partition, whose cells are the first path's down to the top level.
	side *equitable.Partition
	// seeds has the seed of the walk that first led to each trace.
	seeds map[uint64]uint64
	// due is the work at which the next walk is taken.
	due int
	// idle counts the meetings since the last that gave a generator.
	idle int
}

// maxWalks bounds the walks that a level remembers.
const maxWalks = 1 << 20

// resetWalks starts a level. One that takes a few refinements needs no walk.
func (s *searcher) resetWalks() {
	s.seeds, s.idle, s.due = nil, 0, s.Work+16*s.graph.Size()
}

// walkIfDue takes a walk if its turn has come, in a try that has reached a depth.
// It returns a generator if that finds one.
func (s *searcher) walkIfDue(depth int) group.Sparse {
	// The children of the top level's vertices are few, and cheaper to try than to walk from.
	if s.Work-s.due < 0 || depth == s.top+1 {
		return nil
	}
	before := s.Work
	defer func() { s.due = s.Work + int(min(s.pause()*float64(s.Work-before), 1<<30)) }()
	if s.seeds == nil {
		s.seeds = map[uint64]uint64{}
	}
	if s.side == nil {
		s.side = equitable.New(s.graph)
		s.refineSide(0)
		for _, l := range s.levels[:s.top] {
			s.side.Individualize(l.vertex)
			s.refineSide(0)
		}
	}
	seed := s.random.Uint64()
	trace := s.walk(seed)
	earlier, met := s.seeds[trace]
	if !met || !s.alive() {
		if len(s.seeds) < maxWalks {
			s.seeds[trace] = seed
		}
		return nil
	}
	leaf := slices.Clone(s.side.Order)
	s.walk(earlier)
	s.idle++
	if !s.alive() {
		return nil
	}
	// The stabiliser of the top vertex is complete, so what keeps that in its orbit is not new.
	vertex := s.levels[s.top].vertex
	if s.orbits.Find(s.side.Order[slices.Index(leaf, vertex)]) == s.orbits.Find(vertex) {
		return nil
	}
	s.moved = s.moved[:0]
	for k, u := range leaf {
		if v := s.side.Order[k]; u != v {
			s.image[u], s.moved = v, append(s.moved, u)
		}
	}
	p := s.verified()
	if p != nil {
		s.idle = 0
	}
	return p
}

// pause returns the work that the search does between two walks, as a multiple of a walk's.
// It is short at first, and grows while walks do not meet, or meet to no purpose.
func (s *searcher) pause() float64 {
	pause := min(0.125+float64(len(s.seeds))/512, 4) * float64(int(1)<<min(s.idle/2, 6))
	if len(s.levels)-s.top <= 3 {
		// So near the leaves, the tries themselves are few enough.
		pause += 3
	}
	return pause
}

// walk takes the side partition to the leaf that a seed chooses, and returns the trace.
func (s *searcher) walk(seed uint64) (trace uint64) {
	p := s.side
	p.Undo(s.levels[s.top].mark)
	targets := equitable.NewTargets(p)
	for depth := s.top; !p.Discrete() && s.alive(); depth++ {
		var cell []int32
		if depth < len(s.levels) {
			cell = p.Cell(s.levels[depth].cell)
		}
		if len(cell) < 2 {
			cell = p.Cell(targets.Next())
		}
		// The order within a cell depends on earlier walks, so the choice goes by name.
		seed = equitable.Fold(seed, 1)
		chosen, least := cell[0], ^uint64(0)
		for _, v := range cell {
			if rank := equitable.Fold(equitable.Fold(seed, uint64(v)), 0); rank < least {
				chosen, least = v, rank
			}
		}
		s.Work += len(cell)
		p.Individualize(chosen)
		trace = s.refineSide(trace)
	}
	return trace
}

// refineSide refines the side partition, and extends a trace by it. The work counts as the search's.
func (s *searcher) refineSide(trace uint64) uint64 {
	s.side.Refine(func(digest uint64) bool {
		trace, s.Work, s.side.Work = equitable.Fold(trace, digest), s.Work+s.side.Work, 0
		return s.alive()
	})
	return trace
}
