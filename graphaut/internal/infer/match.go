package infer

import (
	"cmp"
	"slices"

	"github.com/commutant/commutant/generators/perm"
	"github.com/commutant/commutant/internal/kernel/parallel"
)

// seed asks for a permutation that takes the pair from to the pair to. A pair
// may be one column twice. Every permutation outside a group takes some pair out of its orbit.
type seed struct {
	from, to [2]int
	distance float64
}

// tryMatchings adds approximate automorphisms to a group, those that change the
// least first. They find the symmetries that show in no sparse graph.
func (s *searcher) tryMatchings(start candidate, f *features) {
	seeds := f.seeds(start.orbitals, min(max(8, 1<<11/s.n), 64))
	found := make([]perm.Perm, 2*len(seeds))
	parallel.Ranges(len(seeds), 8*s.n*s.n*s.n, func(lo, hi int) {
		for k := lo; k < hi && s.ctx.Err() == nil; k++ {
			// A wrong seed can still lead near to a symmetry, which is reached once it is let go.
			found[2*k] = f.improve(s.ctx, f.grow(seeds[k]), seeds[k].from[:], seeds[k].to[:])
			found[2*k+1] = f.improve(s.ctx, slices.Clone(found[2*k]), nil, nil)
		}
	})
	var gaining []candidate
	generators := map[uint64]perm.Perm{}
	for _, p := range found {
		if !s.alive() {
			return
		}
		if c := s.extend(start, p); c.score > start.score {
			gaining, generators[c.digest()] = append(gaining, c), p
		}
	}
	slices.SortStableFunc(gaining, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
	for _, c := range gaining {
		start = s.extend(start, generators[c.digest()])
	}
}

// seeds returns the likeliest ways to join two orbits of columns, and then those
// to join two orbits of strong links at one column: at most so many of each.
func (f *features) seeds(o orbitals, most int) []seed {
	closest := func(seeds []seed, most int) []seed {
		slices.SortStableFunc(seeds, func(a, b seed) int { return cmp.Compare(a.distance, b.distance) })
		return seeds[:min(most, len(seeds))]
	}
	var columns, pairs []seed
	points := o.points()
	for k, i := range points {
		var own []seed
		for _, j := range points[k+1:] {
			own = append(own, seed{[2]int{i, i}, [2]int{j, j}, f.unlike.At(i, j)})
		}
		columns = append(columns, closest(own, max(2, most/len(points)))...)

		others, seen := []int{}, map[int32]bool{o.at(i, i): true}
		for j := range o.n {
			if !seen[o.at(i, j)] {
				others, seen[o.at(i, j)] = append(others, j), true
			}
		}
		slices.SortStableFunc(others, func(a, b int) int { return cmp.Compare(f.strength(i, b), f.strength(i, a)) })
		for rank, u := range others[:min(len(others), max(2, most/len(points)))] {
			own = own[:0]
			for _, v := range others[rank+1:] {
				a, b := f.links[0].At(i, u)-f.links[0].At(i, v), f.links[1].At(i, u)-f.links[1].At(i, v)
				own = append(own, seed{[2]int{i, u}, [2]int{i, v}, (a*a + b*b + f.unlike.At(u, v)) / (f.strength(i, u) + ridge)})
			}
			pairs = append(pairs, closest(own, 2)...)
		}
	}
	return append(closest(columns, most), closest(pairs, most)...)
}
