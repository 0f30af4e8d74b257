package crossvalidate

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"

	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/recovery/modes"
)

// variances returns the variance to expect of each mode on new rows. Zero stands for one below the floor.
func (t *training) variances(ctx context.Context, c Candidate, b Basis) ([]float64, error) {
	if c.overfits {
		measured, err := t.leftOut(ctx, c)
		variances := shrink(measured, nil, t.count, t.floor())
		// The modes rise in variance on all these rows, which ranks them better than a fold does.
		slices.Sort(variances)
		return variances, err
	}
	measured, err := t.energies(ctx, b)
	if err != nil {
		return nil, err
	}
	var modelled []float64
	if t.moment.Rows > 0 {
		_, covariance := t.process()
		modelled = modes.Variances(b.Vectors, covariance)
	}
	return shrink(measured, modelled, t.freedom, t.floor()), nil
}

// leftOut returns the variances of a basis that is fitted so closely that its
// own rows understate the weak modes. Each fold measures the modes, rank by
// rank, that the other folds give.
func (t *training) leftOut(ctx context.Context, c Candidate) ([]float64, error) {
	variances := make([]float64, t.data.n)
	for f := range t.folds {
		rest, test := t.split(f)
		b, err := c.fit(ctx, rest)
		if err != nil {
			return nil, err
		}
		energies, err := test.energies(ctx, b)
		if err != nil {
			return nil, err
		}
		// The modes that the rows do not reach are in no order, so they share one variance.
		unreached := energies[:b.unreached]
		mean := stat.Mean(unreached, nil)
		for k := range unreached {
			unreached[k] = mean
		}
		vec.Axpy(variances, test.count/(t.count*rest.inflation()), energies)
	}
	return variances, nil
}

// strengths are the numbers of rows that a guess at the variances may be worth.
var strengths = []float64{1e-9, 1e-3, 0.03, 0.25, 1, 2, 4, 8, 16, 32, 64, 256, 1024, 1 << 14}

// shrink returns (m·measured + ν·guess)/(m + ν) for variances that were measured on m rows.
//
// The guess is the modelled variances, if there are any, or the geometric mean
// of each mode's neighbours over some width. Empirical Bayes picks the guess and
// its strength ν: under an inverse-gamma prior, measured/guess has the F(m, ν) law.
func shrink(measured, modelled []float64, m, floor float64) []float64 {
	var live []int
	var values, model []float64
	for k, v := range measured {
		if v > floor {
			live, values = append(live, k), append(values, v)
			if modelled != nil {
				model = append(model, max(modelled[k], floor))
			}
		}
	}
	guess, strength, most := values, 0.0, math.Inf(-1)
	try := func(g []float64) {
		for _, nu := range strengths {
			if e := evidence(values, g, m, nu); e > most {
				guess, strength, most = g, nu, e
			}
		}
	}
	if model != nil {
		try(model)
	}
	for width := 1; width < 2*(len(values)-1); width *= 2 {
		try(neighbours(values, width, m))
	}
	variances := make([]float64, len(measured))
	// A guess far above a measurement belongs to other units, so it counts only up to what chance could hide.
	reach := m / 2 / mathext.GammaIncRegInv(m/2, 1e-6)
	for i, k := range live {
		variances[k] = (m*values[i] + strength*min(guess[i], reach*values[i])) / (m + strength)
	}
	return variances
}

// evidence is the log-density of the measured variances, less the terms that depend on neither the guess nor nu.
func evidence(measured, guess []float64, m, nu float64) float64 {
	sum := -float64(len(measured)) * mathext.Lbeta(m/2, nu/2)
	for k, v := range measured {
		ratio := m * v / (nu * guess[k])
		sum += m/2*math.Log(ratio) - (m+nu)/2*math.Log1p(ratio)
	}
	return sum
}

// neighbours returns the geometric mean of the other values within width places
// of each, corrected for the bias of the logarithm of a mean of m squares.
func neighbours(values []float64, width int, m float64) []float64 {
	sums := make([]float64, len(values)+1)
	for k, v := range values {
		sums[k+1] = sums[k] + math.Log(v)
	}
	bias := mathext.Digamma(m/2) - math.Log(m/2)
	means := make([]float64, len(values))
	for k := range means {
		lo, hi := max(k-width, 0), min(k+width+1, len(values))
		means[k] = math.Exp((sums[hi]-sums[k+1]+sums[k]-sums[lo])/float64(hi-lo-1) - bias)
	}
	return means
}
