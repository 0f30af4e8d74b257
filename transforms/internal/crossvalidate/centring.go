package crossvalidate

import (
	"context"

	"github.com/commutant/commutant/internal/kernel/vec"
)

// chooseCentring sets the arena to that of the best model of the mean, if any
// can be tested. A few cheap candidates judge, and a model with more parameters
// must lead by a standard error.
func (c *contest) chooseCentring(ctx context.Context) error {
	judges := append(c.baselines(), Autoregressive())
	if c.distinct > c.n {
		judges = append(judges, KLT())
	}
	var leader record
	for model := zeroMean; model <= columnMeans; model++ {
		a := newArena(c.data, model)
		if !a.testable() {
			c.step()
			continue
		}
		var best record
		known := map[string]record{}
		for _, judge := range judges {
			if judge.obstacle(c.data) != "" {
				continue
			}
			r, err := a.extend(ctx, judge, nil, len(c.folds))
			if err != nil {
				return err
			}
			if known[judge.Name] = r; best == nil || r.mean() < best.mean() {
				best = r
			}
		}
		if leader == nil || leader.clearlyBehind(best, 1) {
			c.arena, c.known, leader = a, known, best
		}
		c.step()
	}
	return nil
}

// testable reports whether the mean leaves rows to train on, and is near enough to leave them digits.
func (a *arena) testable() bool {
	for _, t := range a.train {
		if t.freedom < 1 {
			return false
		}
	}
	return vec.Dot(a.whole.mean, a.whole.mean) <= 1e6*a.whole.data.energy
}
