package crossvalidate

import (
	"context"

	"github.com/commutant/commutant/internal/kernel/vec"
)

// chooseCentring sets the splits to those of the best model of the mean, if any
// can be tested. A few cheap candidates decide, and a model with more parameters
// must lead by a standard error.
func (c *selection) chooseCentring(ctx context.Context) error {
	references := append(c.baselines(), Autoregressive())
	if c.distinct > c.n {
		references = append(references, KLT())
	}
	var leader scores
	for model := zeroMean; model <= columnMeans; model++ {
		a := newSplits(c.data, model)
		if !a.testable() {
			c.step()
			continue
		}
		var best scores
		known := map[string]scores{}
		for _, reference := range references {
			if reference.obstacle(c.data) != "" {
				continue
			}
			r, err := a.extend(ctx, reference, nil, len(c.folds))
			if err != nil {
				return err
			}
			if known[reference.Name] = r; best == nil || r.mean() < best.mean() {
				best = r
			}
		}
		if leader == nil || leader.clearlyBehind(best, 1) {
			c.splits, c.known, leader = a, known, best
		}
		c.step()
	}
	return nil
}

// testable reports whether the mean leaves rows to train on, and is near enough to leave them digits.
func (a *splits) testable() bool {
	for _, t := range a.train {
		if t.freedom < 1 {
			return false
		}
	}
	return vec.Dot(a.whole.mean, a.whole.mean) <= 1e6*a.whole.data.energy
}
