// Package infer finds the permutations of columns under which the covariance of
// some rows is invariant, with no tolerance.
//
// Candidates come from the order of the columns, from clusters of
// interchangeable columns, from the graphs of the largest correlations, and from
// matching the columns with one another. Each is scored by the likelihood of
// held-out rows under the covariance averaged over it. The best one averages
// some noise away, and the search repeats from there until nothing gains.
package infer

import (
	"context"
	"math"
	"slices"

	"github.com/commutant/commutant/generators/perm"
	"github.com/commutant/commutant/internal/matrix/dense"
)

// Automorphisms returns the group of a symmetric matrix, to rounding.
type Automorphisms func(colors dense.Matrix) (*perm.Group, error)

// Result is the chosen group.
type Result struct {
	Group *perm.Group
	// Gain is the rise in the held-out likelihood, in nats for each row, and
	// Margin the nats in all by which the choice was made.
	Gain, Margin float64
}

// maxLeaders bounds the memory that many near ties would take.
const maxLeaders = 32

type candidate struct {
	orbitals
	verdict
}

type searcher struct {
	ctx           context.Context
	err           error
	automorphisms Automorphisms
	*model
	// verdicts holds those so far, by the digests of their orbitals.
	verdicts map[uint64]verdict
	// leaders holds, by falling score, the candidates close to the best, and the next one.
	leaders []candidate
	// layout is the best group that the order of the columns suggests, and suggesting says that those are being tried.
	layout     candidate
	suggesting bool
}

// Group returns the group that three or more finite rows show. It overwrites them.
func Group(ctx context.Context, x dense.Matrix, automorphisms Automorphisms) (Result, error) {
	z, varying, logDeviation := standardize(x)
	chosen, margin := candidate{orbitals: trivial(z.Cols)}, math.Inf(1)
	if z.Cols > 1 {
		s := &searcher{ctx: ctx, automorphisms: automorphisms}
		if err := s.run(z, logDeviation); err != nil {
			return Result{}, err
		}
		chosen, margin = s.choose()
	}
	// Constant columns keep the colour zero, so they are interchangeable, and only with one another.
	colors := dense.New(x.Cols, x.Cols)
	for a, i := range varying {
		for b, j := range varying {
			colors.Set(i, j, float64(chosen.at(a, b)+1))
		}
	}
	group, err := automorphisms(colors)
	return Result{group, chosen.gain / float64(x.Rows-1), margin}, err
}

func (s *searcher) run(z dense.Matrix, logDeviation []float64) error {
	m, err := newMoments(s.ctx, z, logDeviation)
	if err != nil {
		return err
	}
	entries := m.correlation.Clone()
	for i, v := range logDeviation {
		entries.Set(i, i, 1+v-slices.Min(logDeviation))
	}
	exact, err := s.automorphisms(entries)
	if err != nil {
		return err
	}
	none := candidate{orbitals: trivial(m.n).with(exact.Generators()...)}
	if s.model, err = newModel(s.ctx, m, none.orbitals); err != nil {
		return err
	}
	s.leaders, s.verdicts = []candidate{none}, map[uint64]verdict{none.digest(): {}}
	s.suggesting = true
	s.tryLayouts(none)
	s.layout, s.suggesting = s.leaders[0], false
	for start, reached := none, -1.0; s.alive() && start.score > reached; start = s.leaders[0] {
		reached = start.score
		f := s.features(start.orbitals)
		s.tryLayouts(start)
		s.tryClusters(start, f)
		s.tryThresholds(start, f)
		s.tryMatchings(start, f)
	}
	return s.err
}

// alive reports whether the search may go on.
func (s *searcher) alive() bool {
	if s.err == nil {
		s.err = s.ctx.Err()
	}
	return s.err == nil
}

// try judges a group, unless it has been judged before.
func (s *searcher) try(o orbitals) candidate {
	digest := o.digest()
	if v, known := s.verdicts[digest]; known {
		return candidate{o, v}
	}
	c := candidate{o, s.judge(o)}
	s.verdicts[digest] = c.verdict
	place := 0
	for place < len(s.leaders) && s.leaders[place].score >= c.score {
		place++
	}
	s.leaders = slices.Insert(s.leaders, place, c)
	if last := slices.IndexFunc(s.leaders[1:], func(c candidate) bool { return !s.close(c) }); last >= 0 {
		s.leaders = s.leaders[:last+2]
	}
	s.leaders = s.leaders[:min(len(s.leaders), maxLeaders)]
	return c
}

// close reports whether the rows admit a group, and its score ties with the best.
func (s *searcher) close(c candidate) bool {
	return c.score > 0 && c.score > s.leaders[0].score-tie
}

// extend returns the better of a group and the one with some more generators.
func (s *searcher) extend(c candidate, generators ...perm.Perm) candidate {
	if o := c.with(generators...); len(o.sizes) < len(c.sizes) {
		if larger := s.try(o); larger.score > c.score {
			return larger
		}
	}
	return c
}

// choose returns the largest group that holds the best one and is close to it,
// since a subgroup with a few more free entries often leads by chance. The
// margin is the least change of one score that would alter the choice.
func (s *searcher) choose() (chosen candidate, margin float64) {
	best := s.leaders[0]
	chosen = best
	for _, c := range s.leaders[1:] {
		if s.close(c) && c.holds(chosen.orbitals) {
			chosen = c
		}
	}
	margin = math.Inf(1)
	if chosen.score > 0 {
		margin = min(chosen.room, chosen.score)
	}
	for _, c := range s.leaders {
		lead := chosen.score - c.score
		switch above, below := c.holds(chosen.orbitals), chosen.holds(c.orbitals); {
		case above && below:
			continue
		case below:
			lead += tie
		case above && best.score > tie:
			lead = best.score - tie - c.score
		}
		margin = min(margin, math.Abs(lead))
	}
	return chosen, margin
}
