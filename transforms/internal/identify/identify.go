// Package identify fits the named families of transforms to a covariance, and ranks them.
package identify

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/matrix/dense"
	"github.com/commutant/commutant/transforms/internal/classical"
)

// Coordinates is the family that leaves a signal as it is.
const Coordinates = "coordinates"

const (
	// level is the chance that the true family of a Gaussian source is said not to fit.
	level = 1e-3
	// fewestRows is the number of observations below which a misfit of a quarter of a bit can pass the test.
	fewestRows = 20
	// exactRows is the number of observations as which an exact covariance is priced.
	exactRows = 1e9
	// exactLoss is the most that an exact fit may lose, in bits per sample. It keeps a strong mode from hiding the misfit of the others.
	exactLoss = 1e-3
)

// Fit is one family at its best parameters.
type Fit struct {
	Family     string
	Parameters []float64
	// Vectors holds the modes as rows, and Variances their variances. Generator is nil for a classical basis.
	Vectors   dense.Matrix
	Variances []float64
	Generator mat.Symmetric
	// Penalty is in bits per sample.
	Penalty float64
	Fits    bool
	// score is the deviance of all observations, plus the price of the parameters.
	score float64
}

// Rank returns each family once, the best first. r is scaled, and has at least 3 rows. observations is 0 if it is exact.
func Rank(ctx context.Context, r dense.Matrix, observations int) ([]Fit, error) {
	p, err := newProblem(r, observations)
	if err != nil {
		return nil, err
	}
	var fits []Fit
	for _, f := range families(r.Rows) {
		fit, err := p.fit(ctx, f)
		if err = cmp.Or(ctx.Err(), err); err != nil {
			return nil, err
		}
		fits = append(fits, fit)
	}
	slices.SortStableFunc(fits, func(a, b Fit) int { return cmp.Compare(a.score, b.score) })
	seen := map[string]bool{}
	return slices.DeleteFunc(fits, func(f Fit) (repeated bool) {
		repeated, seen[f.Family] = seen[f.Family], true
		return repeated
	}), nil
}

// fit returns a family at the parameters that commute with an exact covariance, and failing that at the likeliest.
func (p *problem) fit(ctx context.Context, f family) (Fit, error) {
	if f.free == 0 {
		return p.judge(f, nil)
	}
	x := p.commute(ctx, f)
	if p.exact {
		if fit, err := p.judge(f, x); err != nil || fit.Fits {
			return fit, err
		}
	}
	return p.judge(f, p.likeliest(f).from(ctx, append(f.grid(), x), 1).x)
}

// commute returns the coordinates at which the generator comes nearest to commuting with r.
func (p *problem) commute(ctx context.Context, f family) []float64 {
	d := p.commuting(f)
	best := d.from(ctx, append(f.grid(), p.nearest(f).from(ctx, f.grid(), 3).x), 2)
	if share := best.value / vec.Dot(p.r.Data, p.r.Data); !p.exact || share < 1e-24 || share > 1e-6 {
		return best.x
	}
	// A steep spectrum leaves a long valley of generators that nearly commute, with several minima. Enter it from each end.
	starts := [][]float64{best.x}
	for k := range best.x {
		for _, end := range []float64{-2, 0.5, 6} {
			starts = append(starts, slices.Replace(slices.Clone(best.x), k, k+1, end))
		}
	}
	return d.from(ctx, starts, len(starts)).x
}

// judge measures the basis of a family at some coordinates.
func (p *problem) judge(f family, x []float64) (fit Fit, err error) {
	n := p.r.Rows
	if fit.Family = f.name; f.plan != nil {
		fit.Vectors = classical.Modes(f.plan(n), n)
	} else {
		fit.Parameters = f.parameters(x)
		if fit.Generator, err = f.generator(fit.Parameters); err == nil {
			_, fit.Vectors, err = eigenbasis(f.at(x))
		}
		if err != nil {
			return fit, err
		}
	}
	c := dense.Congruent(fit.Vectors, p.r)
	var deviance, off, correlations, resolved float64
	for i := range n {
		fit.Variances = append(fit.Variances, c.At(i, i))
		v := max(c.At(i, i), 0) + p.ridge
		deviance += math.Log(v)
		for j, entry := range c.Row(i)[:i] {
			off, correlations = off+2*entry*entry, correlations+entry*entry/(v*(max(c.At(j, j), 0)+p.ridge))
			resolved += entry * entry / ((max(c.At(i, i), 0) + p.floor) * (max(c.At(j, j), 0) + p.floor))
		}
	}
	fit.Penalty = max(deviance-p.logDet, 0) / (2 * float64(n) * math.Ln2)
	fit.score = p.count*deviance + float64(f.free)*math.Log(p.count)
	if p.exact {
		// Families that fit exactly keep their order, which is that of simplicity.
		if fit.Fits = math.Sqrt(off) <= p.rounding && resolved/(2*float64(n)*math.Ln2) <= exactLoss; fit.Fits {
			fit.score = math.Inf(-1)
		}
		return fit, nil
	}
	fit.Fits = p.count >= fewestRows && correlations <= p.chance(f.free)
	if fit.Fits && f.name == Coordinates {
		// On white noise the deviances of two bases differ with a spread of 2√n, and no other may lead by chance.
		fit.score -= 10 * math.Sqrt(float64(n))
	}
	return fit, nil
}

// chance returns the sum of squared sample correlations that uncorrelated Gaussian variables
// exceed with probability level. It takes the χ² law that has the mean and variance of that sum (Schott).
func (p *problem) chance(fitted int) float64 {
	pairs, freedom := float64(max(p.pairs()-fitted, 1)), p.count-1
	mean, variance := pairs/freedom, 2*pairs*(freedom-1)/(freedom*freedom*(freedom+2))
	return variance / (2 * mean) * distuv.ChiSquared{K: 2 * mean * mean / variance}.Quantile(1-level)
}
