package searchtree

import "slices"

// survey holds every way of leaving the first path's traces that occurs anywhere
// below the top level's vertex. Any other refutes a whole try at once.
//
// That pays if many vertices of the top cell look alike, and so do their
// children, as in a Hadamard matrix of few symmetries.
type survey struct {
	// traces is nil until a survey is complete.
	traces traceSet
	// refuted says that the present try has met another trace.
	refuted bool
	// price is the estimated work of a survey, or 0 if it would tell nothing new.
	price float64
	// start is the work at which the level began.
	start int
}

// resetSurvey starts a level. Each node below is taken to cost what the first path's did.
func (s *searcher) resetSurvey() {
	var price float64
	if s.top+1 < len(s.levels) {
		next := &s.levels[s.top+1]
		next.subtree = float64(next.work)
		if s.top+2 < len(s.levels) {
			next.subtree += float64(1+next.lookalikes) * s.levels[s.top+2].subtree
		}
		if next.lookalikes > 0 {
			price = next.subtree
		}
	}
	s.survey = survey{price: price, start: s.Work}
}

// surveyIfDue makes the survey once the failed tries have cost a part of its
// price, if the open ones threaten to cost a multiple.
func (s *searcher) surveyIfDue(open []int32) {
	l, spent := &s.levels[s.top], s.Work-s.start
	if s.price == 0 || s.traces != nil || float64(spent) < s.price/8 || l.lookalikes < 2 {
		return
	}
	tries := 0.0
	for _, v := range open {
		if !s.decided(v) {
			tries += 1 / float64(s.orbits.Size(v))
		}
	}
	if tries*float64(spent)/float64(l.lookalikes) < 2*s.price {
		return
	}
	traces, start := traceSet{}, s.Work
	affordable := func() bool { return float64(s.Work-start) < 3*s.price && s.alive() }
	var visit func(depth int, v int32, above *stabilizer)
	visit = func(depth int, v int32, above *stabilizer) {
		defer s.Undo(s.levels[depth].mark)
		if !s.follow(depth, v, traces.add) || s.Discrete() {
			return
		}
		cell, symmetry := slices.Clone(s.Cell(s.levels[depth+1].cell)), &stabilizer{above: above, vertex: v}
		if len(cell) != int(s.levels[depth+1].size) {
			return
		}
		for k, leader := range s.leaders(cell, symmetry) {
			if leader == int32(k) && affordable() {
				visit(depth+1, cell[k], symmetry)
			}
		}
	}
	if visit(s.top, l.vertex, &stabilizer{generators: s.generators, known: true}); affordable() {
		s.traces = traces
	} else {
		s.price *= 8
	}
}
