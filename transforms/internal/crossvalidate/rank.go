package crossvalidate

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/transforms/internal/classical"
)

const (
	// level is the chance of a significant lead where there is none.
	level = 0.05
	// tie is the deviance, for each sample, by which a later candidate must beat an earlier one.
	tie = 1e-9
	// correlated is an evidence of the autoregressive model that white noise all but never gives.
	correlated = 20
	// maxPremium is 1 dB, as a deviance for each sample: the most that such a preference may cost the median row.
	maxPremium = math.Ln10 / 10
	// Above screenSize, a costly candidate ends after one fold if it is screenErrors standard errors behind.
	screenSize, screenErrors = 64, 2
)

// baselines returns the candidates that a winner has to beat for its lead to count.
func (c *selection) baselines() []Candidate {
	return []Candidate{Fixed("coordinates", c.n, classical.Identity), Fixed("dct", c.n, classical.DCT)}
}

// rank scores the candidates on the splits, and picks the winner.
func (c *selection) rank(ctx context.Context, candidates []Candidate) (o Outcome, err error) {
	all, scored := make([]scores, len(candidates)), 0
	var best scores
	for k, candidate := range candidates {
		var note string
		if all[k], note, err = c.validate(ctx, candidate, best); err != nil {
			return o, fmt.Errorf("fitting %q: %w", candidate.Name, err)
		}
		o.Scores = append(o.Scores, Score{Name: candidate.Name, Skipped: all[k] == nil, Note: note})
		if all[k] != nil {
			if scored++; best == nil || all[k].mean() < best.mean()-tie*float64(c.n) {
				o.Winner, best = k, all[k]
			}
		}
		c.step()
	}
	if best == nil {
		return o, fmt.Errorf("%w: no candidate suits %d rows of %d columns; %q is ruled out because %s",
			check.ErrArgument, c.count, c.n, o.Scores[0].Name, o.Scores[0].Note)
	}
	o.Winner = c.preferAutoregressive(candidates, all, o.Winner)
	c.summarize(&o, all, scored)
	return o, nil
}

// validate returns the scores of a candidate, or why it has none. The leader so far may be nil.
func (c *selection) validate(ctx context.Context, candidate Candidate, leader scores) (r scores, skipped string, err error) {
	if why := candidate.obstacle(c.data); why != "" {
		return nil, why, nil
	}
	if r, ok := c.known[candidate.Name]; ok {
		return r, "", nil
	}
	if candidate.costly && c.n > screenSize && leader != nil {
		if r, err = c.splits.extend(ctx, candidate, nil, 1); err != nil {
			return nil, "", err
		}
		if r.clearlyBehind(leader, screenErrors) {
			return nil, "it is costly, and was clearly behind on the first fold", nil
		}
	}
	r, err = c.splits.extend(ctx, candidate, r, len(c.folds))
	return r, "", err
}

// preferAutoregressive returns the autoregressive candidate in place of a leader that is not a
// standard error ahead of it, nor far ahead on most rows, provided that
// neighbouring columns are clearly correlated.
//
// Real signals come in bursts. One burst in a held-out row can decide the scores,
// and a few rows may hold none near their ends, where bases differ most. The
// autoregressive model learns every place from every other, so it is the safe choice.
func (c *selection) preferAutoregressive(candidates []Candidate, all []scores, leader int) int {
	k := slices.IndexFunc(candidates, func(c Candidate) bool { return c.Name == autoregressive })
	if k < 0 || all[k] == nil || all[k].clearlyBehind(all[leader], 1) {
		return leader
	}
	if gaps := all[k].gaps(all[leader]); gaps[(len(gaps)-1)/2] > maxPremium*float64(c.n) {
		return leader
	}
	if model, _ := c.splits.whole.process(); model.Evidence < correlated {
		return leader
	}
	return k
}

// summarize fills in the scores, and compares the winner with the baselines.
func (c *selection) summarize(o *Outcome, all []scores, scored int) {
	winner, bits := all[o.Winner], 1/(2*float64(c.n)*math.Ln2)
	for k, r := range all {
		if r != nil {
			_, stdErr := r.behind(winner)
			o.Scores[k].Score = bits*r.mean() + math.Log2(2*math.Pi)/2 + math.Log2(c.unit)
			o.Scores[k].StdErr = bits * stdErr
		}
	}
	// The winner is the best of several, so each comparison gets its share of the level.
	critical := distuv.StudentsT{Sigma: 1, Nu: float64(c.distinct - 1)}.Quantile(1 - level/float64(scored))
	o.Lead, o.Significant = math.Inf(1), true
	for _, baseline := range c.baselines() {
		gap, stdErr := c.known[baseline.Name].behind(winner)
		o.Lead, o.Significant = min(o.Lead, bits*gap), o.Significant && gap > critical*stdErr+tie*float64(c.n)
	}
}
