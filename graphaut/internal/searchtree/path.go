package searchtree

import (
	"math"
	"slices"

	"github.com/commutant/commutant/graphaut/internal/equitable"
)

// level is one step of the first path.
type level struct {
	mark               int
	cell, size, vertex int32
	// digests are those of the refinement that followed, and end is the mark after it.
	digests []uint64
	end     int

	// deviations has the traces of the cell's vertices that refined in another way,
	// and lookalikes counts those that refined in the same way and yet failed.
	deviations traceSet
	lookalikes int
	// recent has the last few vertices that were foreign here on another path, the latest first.
	recent []int32
	// work is that of all those refinements. subtree estimates it for every node from here down.
	work    int
	subtree float64
}

// firstPath fixes vertices until the partition is discrete. If it looks ahead,
// it tries several at each step, and takes the one that splits the most.
func (s *searcher) firstPath(lookAhead bool) {
	s.Refine(func(uint64) bool { return s.alive() })
	for targets := equitable.NewTargets(s.Partition); s.alive() && !s.Discrete(); {
		cell := s.Cell(targets.Next())
		v := cell[len(cell)-1]
		if lookAhead {
			v = s.mostSplitting(s.candidates(cell, targets))
		}
		l := level{mark: s.Mark(), cell: s.CellOf(v), size: int32(len(s.Cell(s.CellOf(v)))), vertex: v}
		s.Individualize(v)
		s.Refine(func(digest uint64) bool {
			l.digests = append(l.digests, digest)
			return s.alive()
		})
		l.end = s.Mark()
		s.levels = append(s.levels, l)
	}
	s.leaf, s.top = slices.Clone(s.Order), len(s.levels)-1
}

// candidates returns a few random vertices of the target cell, since some of a
// large cell lie in special position. If even that cell is small beside the number
// of cells in its component, its size says little, and the best linked ones each give a vertex.
func (s *searcher) candidates(target []int32, targets *equitable.Targets) (vertices []int32) {
	const samples, cells = 8, 32
	if linked := targets.BestLinked(cells); len(target) <= len(linked) {
		for _, c := range linked {
			vertices = append(vertices, s.Order[c])
		}
		return vertices
	}
	for range samples {
		vertices = append(vertices, target[s.random.IntN(len(target))])
	}
	return vertices
}

// mostSplitting returns the vertex that makes the most new cells for each vertex of its own.
func (s *searcher) mostSplitting(vertices []int32) (best int32) {
	mark, most := s.Mark(), 0.0
	for _, v := range vertices {
		size := len(s.Cell(s.CellOf(v)))
		s.Individualize(v)
		s.Refine(func(uint64) bool { return s.alive() })
		if gain := float64(s.Mark()-mark) / float64(size); gain > most {
			best, most = v, gain
		}
		s.Undo(mark)
	}
	return best
}

// logLeaves returns the logarithm of the number of leaves, if all paths look like the first.
func logLeaves(levels []level) (sum float64) {
	for _, l := range levels {
		sum += math.Log(float64(l.size))
	}
	return sum
}
