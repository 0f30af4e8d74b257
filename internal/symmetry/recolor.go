package symmetry

import (
	"cmp"
	"math"
	"slices"
)

// recolor cuts the orbits at their gaps. The largest class of each keeps its
// colour. Of the others, those whose values lie farthest from it get new ones,
// as far as the budget goes. It reports whether every colour is now within the tolerance.
func (f *finder) recolor(orbits [][]entry) (exact bool, err error) {
	type candidate struct {
		entries  []entry
		distance float64
	}
	var candidates []candidate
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
		for k, c := range classes {
			if exact = exact && c.hi-c.lo <= f.tolerance; k != kept {
				candidates = append(candidates, candidate{orbit[c.start:c.end], math.Abs(c.lo - classes[kept].lo)})
			}
		}
	}
	if f.budget < len(f.table.Values) {
		// Sorting many more classes than the budget admits would be slow, and could not be cancelled.
		if limit := max(f.budget, 1<<16); len(candidates) > limit {
			candidates, exact = candidates[len(candidates)-limit:], false
		}
		slices.SortFunc(candidates, func(a, b candidate) int { return cmp.Compare(b.distance, a.distance) })
	}
	spent := 0
	for _, c := range candidates {
		if spent >= f.table.N && spent+len(c.entries) > f.budget {
			exact = false
			continue
		}
		spent += len(c.entries)
		f.lastColor++
		for _, e := range c.entries {
			f.colors[e.pair] = f.lastColor
		}
	}
	f.budget = 4 * min(f.budget, len(f.table.Values))
	return exact, f.ctx.Err()
}

// background returns the class that holds the unlisted pairs, or else the largest.
func (f *finder) background(orbit []entry, classes []class) (best int) {
	for k, c := range classes {
		if c.lo <= 0 && 0 <= c.hi && slices.Contains(orbit[c.start:c.end], entry{0, f.table.Zero}) {
			return k
		}
		if c.end-c.start > classes[best].end-classes[best].start {
			best = k
		}
	}
	return best
}
