package eigenpairs

import (
	"math"
	"slices"
)

// boundedSize is the order of R from which Best keeps to its budget, and says if that leaves a tie open.
const boundedSize = 512

// points returns the order of R, which is half that of a real form.
func (p Problem) points() int { return p.Basis.N / p.Basis.Step }

// iterate returns the count lowest pairs, or false if it does not find them in
// about the time that a dense eigensolver takes for R.
//
// It works in rounds, each of which goes on from the pairs of the one before. The
// first has the sampled equations as its preconditioner. If M's rounding hides the
// order of the values, more of those equations take over. Otherwise a factor of M
// does, shifted ever nearer to the lowest value.
func (p Problem) iterate(count int) (Pairs, bool, error) {
	s := newSearch(p, count)
	defer s.release()
	size, bounded := float64(p.points()), count == Best && p.points() >= boundedSize
	// A factor of M costs as much as applying it to about size/16 vectors.
	short, long := max(count, 2)*(12+p.points()/48), max(count, 2)*int(max(45, size*math.Sqrt(size)/256))
	if !bounded {
		long *= 3
	}

	sample, err := p.sample(false)
	if err != nil {
		return Pairs{}, false, err
	}
	if sample != nil {
		pairs, ok := s.run(sample, short)
		if !ok && s.len() > 0 && s.values[0] <= p.Zero*p.Zero && !s.misled && (s.tiedAtZero() || !s.hidden() || s.nearlyDone()) {
			s.lenient = bounded && s.tiedAtZero()
			pairs, ok = s.run(sample, short)
		}
		if !ok && s.lenient {
			pairs, ok = s.unfinished(), true
		}
		if sample.free(); ok {
			return pairs, true, nil
		}
	}
	stored, thorough := CheckDense(p.Exclude.Cols) == nil, sample != nil
	var rough Pairs
	for factors := 0; p.Context.Err() == nil; {
		var next *preconditioner
		budget := long
		switch {
		case thorough && (!stored || s.hidden()):
			next, err = p.sample(true)
			thorough = false
		case stored && factors < 3 && (factors == 0 && (sample == nil || s.misled) || !s.hidden()):
			next, budget = p.factor(s.lowerBound()), long/2
			factors++
		default:
			return rough, rough.Values != nil && sample != nil, nil
		}
		if next == nil {
			if err != nil {
				return Pairs{}, false, err
			}
			continue
		}
		s.lenient = bounded && (s.tiedAtZero() || s.hidden() || factors > 1)
		pairs, ok := s.run(next, budget)
		if !ok && bounded {
			pairs = s.unfinished()
			rough, ok = pairs, s.tiedAtZero()
		}
		if next.free(); ok {
			return pairs, true, nil
		}
	}
	return Pairs{}, false, p.Context.Err()
}

// tiedAtZero reports whether two generators are known to commute.
func (s *search) tiedAtZero() bool { return s.len() > 1 && s.values[1] <= s.Zero*s.Zero }

// nearlyDone reports whether the runner-up has less than a hundredth left to fall.
func (s *search) nearlyDone() bool {
	if s.len() < 2 {
		return false
	}
	_, gains := s.corrections(2)
	return gains[1] < s.values[1]/100
}

// hidden reports whether the rounding of M may hide the order of the wanted values.
func (s *search) hidden() bool {
	if s.crowded || s.len() == 0 {
		return s.crowded
	}
	_, wanted := s.goal()
	return s.values[min(wanted, s.len())-1] < 30*s.shift(0)
}

// lowerBound returns the lowest Ritz value, and a guess at how far it has yet to fall.
func (s *search) lowerBound() (value, margin float64) {
	if s.len() == 0 {
		return 0, 1
	}
	return s.values[0], max(s.midway-s.values[0], s.values[0]/10000, s.shift(0))
}

// unfinished returns the lowest pair and its ties so far. It adds the runner-up
// only if what the values may yet fall is small beside the gap, so that no other tie can come.
func (s *search) unfinished() Pairs {
	if s.len() < 2 {
		return Pairs{}
	}
	s.update(0, min(s.ties(s.values)+1, MaxTies, s.len()))
	count := min(s.ties(s.values), MaxTies, s.len()-1)
	if tie := math.Sqrt(max(s.values[0], 0)) + s.Zero; count < MaxTies && !s.crowded {
		if _, gains := s.corrections(count + 1); slices.Max(gains) < (s.values[count]-tie*tie)/100 {
			count++
		}
	}
	return s.measured(count, count)
}
