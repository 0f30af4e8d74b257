package infer

import (
	"context"
	"math"

	"github.com/commutant/commutant/internal/kernel/parallel"
	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/matrix/dense"
)

// ridge is the share by which every variance is raised, so that a singular covariance has a likelihood.
const ridge = 1e-10

// model gives the likelihood of the rows under a group.
type model struct {
	*moments
	// exact is the group of the sample covariance itself, against which gains are
	// measured. It is trivial unless columns repeat, or the rows hold their own images.
	exact orbitals
	// odds is w/(1−w) for the weight w with which the covariance, under that
	// group, is best shrunk towards its diagonal. base is the loss there.
	odds, base float64
	// optimism is by how much that loss exceeds the one on the rows that were fitted.
	optimism float64
}

func newModel(ctx context.Context, m *moments, exact orbitals) (*model, error) {
	best := &model{moments: m, exact: exact, base: math.Inf(1)}
	for odds := 64.0; odds > ridge/16; odds /= 2 {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		// The loss falls to its least value, and rises from there on.
		loss := m.loss(m.folds, exact, odds)
		if loss > best.base {
			break
		}
		if best.odds, best.base = odds, loss; odds < 1e-3 {
			odds /= 4
		}
	}
	best.optimism = best.base - m.loss(m.whole, exact, best.odds)
	return best, nil
}

// gain returns by how many nats the group raises the likelihood of held-out rows.
//
// saved is the number of free entries that it takes away, as far as they count:
// not those that shrinking has fixed already, or that few rows or a singular covariance lack.
func (m *model) gain(o orbitals) (gain, saved float64) {
	odds := m.shrinkage(o)
	heldOut, own := m.loss(m.folds, o, odds), m.loss(m.whole, o, odds)
	if math.IsInf(heldOut+own, 1) {
		return math.Inf(-1), 0
	}
	removed := float64(len(m.exact.sizes)-len(o.sizes)) / ((1 + m.odds) * (1 + m.odds) * (1 + float64(m.n)/m.count))
	return m.base - heldOut, max(0, min(removed, (m.optimism-(heldOut-own))/m.dispersion))
}

// shrinkage returns the odds for a group. Averaging lessens the noise as it does the free entries.
func (m *model) shrinkage(o orbitals) float64 {
	return m.odds * float64(len(o.sizes)) / float64(len(m.exact.sizes))
}

// estimate returns the second moment s, averaged over a group and shrunk towards its diagonal.
func estimate(s dense.Matrix, o orbitals, scale []float64, odds float64) dense.Matrix {
	means := o.means(s, scale)
	vec.Scale(means, 1/(1+odds), means)
	for _, i := range o.points() {
		means[o.at(i, i)] *= (1 + odds) * (1 + ridge)
	}
	return o.matrix(means)
}

// loss returns the negative Gaussian log-likelihood, less a constant, of each
// fold under the estimate from the others.
func (m *moments) loss(folds []fold, o orbitals, odds float64) float64 {
	scale, logScale := m.scales(o)
	losses := make([]float64, len(folds))
	parallel.Ranges(len(losses), m.n*m.n*m.n, func(lo, hi int) {
		for k := lo; k < hi; k++ {
			losses[k] = folds[k].loss(estimate(folds[k].rest, o, scale, odds), scale)
		}
	})
	sum := -m.count * logScale
	for _, loss := range losses {
		sum += loss
	}
	return sum
}

// loss overwrites the covariance r.
func (f fold) loss(r dense.Matrix, scale []float64) (sum float64) {
	if !dense.Cholesky(r) {
		return math.Inf(1)
	}
	white := dense.Transposed(f.root)
	for i, s := range scale {
		vec.Scale(white.Row(i), s, white.Row(i))
		sum += f.count * math.Log(r.At(i, i))
	}
	dense.SolveColumns(r, white)
	return sum + vec.Dot(white.Data, white.Data)/2
}
