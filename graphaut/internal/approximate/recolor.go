package approximate

import (
	"cmp"
	"math"
	"slices"
)

// candidate is a class that may get a colour of its own. Its values lie at a distance from the background's.
type candidate struct {
	entries  []entry
	distance float64
}

// maxRanked bounds a sort, which cannot be cancelled. Classes beyond it wait for a later round.
const maxRanked = 1 << 17

// recolor cuts the orbits at their gaps. The background of each keeps its
// colour. Of the other classes, those that stand out the most get new ones, as
// far as the budget goes. It reports whether the colours now hold every orbit within the tolerance.
func (f *finder) recolor(orbits [][]entry) (exact bool, err error) {
	var candidates []candidate
	unlimited := f.budget >= len(f.table.Values)
	exact = true
	for _, orbit := range orbits {
		if len(orbit) == 0 {
			continue
		}
		classes, err := cluster(f.ctx, orbit, f.gap)
		if err != nil {
			return false, err
		}
		kept := f.background(orbit, classes)
		for k, c := range slices.Backward(classes) {
			if k%(1<<14) == 0 && f.ctx.Err() != nil {
				return false, f.ctx.Err()
			}
			exact = exact && c.hi-c.lo <= f.tolerance
			switch {
			case k == kept:
			case unlimited:
				f.paint(orbit[c.start:c.end])
			case len(candidates) < maxRanked:
				candidates = append(candidates, candidate{orbit[c.start:c.end], math.Abs(c.lo - classes[kept].lo)})
			default:
				exact = false
			}
		}
	}
	slices.SortFunc(candidates, func(a, b candidate) int { return cmp.Compare(b.distance, a.distance) })
	spent := 0
	for _, c := range candidates {
		// Fewer edges than points seldom suffice, so up to there a class of any size is taken.
		if spent >= f.table.N && spent+len(c.entries) > f.budget {
			exact = false
			continue
		}
		spent += len(c.entries)
		f.paint(c.entries)
	}
	f.budget = 4 * min(f.budget, len(f.table.Values))
	return exact, f.ctx.Err()
}

func (f *finder) paint(entries []entry) {
	f.lastColor++
	for _, e := range entries {
		f.colors[e.pair] = f.lastColor
	}
}

// background returns the class that holds the unlisted pairs, or else the largest.
func (f *finder) background(orbit []entry, classes []class) (best int) {
	for k, c := range classes {
		if f.table.Zero >= 0 && c.lo <= 0 && 0 <= c.hi && slices.Contains(orbit[c.start:c.end], entry{0, f.table.Zero}) {
			return k
		}
		if c.end-c.start > classes[best].end-classes[best].start {
			best = k
		}
	}
	return best
}
