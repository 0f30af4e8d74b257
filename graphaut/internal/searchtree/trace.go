package searchtree

import "github.com/commutant/commutant/graphaut/internal/equitable"

// traceSet holds digests of refinements that left the first path's trace, one for each step from there on.
type traceSet map[uint64]struct{}

func (t traceSet) add(trace uint64) bool {
	t[trace] = struct{}{}
	return true
}

func (t traceSet) has(trace uint64) bool {
	_, ok := t[trace]
	return ok
}

// telling is the number of cells for which a refinement goes on after it has
// left the first path's trace. The first difference alone takes too few values.
const telling = 24

// follow fixes v at a depth and refines, and reports whether the trace is the
// first path's. If not, it hands deviate the digest of the trace at the first
// difference and at a few more steps, for as long as that returns true.
func (s *searcher) follow(depth int, v int32, deviate func(trace uint64) bool) (alike bool) {
	l := &s.levels[depth]
	var trace uint64
	steps, parted := 0, -1 // the mark at which the traces parted
	s.Individualize(v)
	finished := s.Refine(func(digest uint64) bool {
		if steps++; parted < 0 {
			if steps <= len(l.digests) && digest == l.digests[steps-1] {
				return s.alive()
			}
			parted, trace = s.Mark(), equitable.Fold(uint64(depth), uint64(steps))
		}
		trace = equitable.Fold(trace, digest)
		return deviate(trace) && s.Mark()-parted < telling && s.alive()
	})
	if finished && parted < 0 && (steps != len(l.digests) || s.Mark() != l.end) {
		deviate(equitable.Fold(uint64(depth), uint64(steps)))
		return false
	}
	return finished && parted < 0
}
