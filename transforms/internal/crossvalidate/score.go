package crossvalidate

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/commutant/commutant/internal/kernel/parallel"
	"github.com/commutant/commutant/internal/matrix/dense"
)

// maxProbes is the number of rows in a fold that are scored one by one, for the spread of the scores.
const maxProbes = 200

// splits holds the splits of the data under one model of the mean.
type splits struct {
	whole *training
	train []*training
	test  []sample
}

func newSplits(d *data, c centring) *splits {
	a := &splits{whole: d.training(d.folds, c)}
	for f := range d.folds {
		train, test := a.whole.split(f)
		a.train, a.test = append(a.train, train), append(a.test, test)
	}
	return a
}

// scores holds the deviance of held-out rows, fold by fold: −2·ln of their density, less n·ln 2π for each.
type scores []foldScore

type foldScore struct {
	count, total float64
	probes       []float64 // of single rows
}

// extend returns the scores of a candidate on the first folds, given that on fewer.
func (a *splits) extend(ctx context.Context, c Candidate, done scores, folds int) (scores, error) {
	more, faults := make(scores, folds-len(done)), make([]error, folds-len(done))
	parallel.For(len(more), func(i int) { more[i], faults[i] = a.score(ctx, c, len(done)+i) })
	return append(done, more...), cmp.Or(faults...)
}

func (a *splits) score(ctx context.Context, c Candidate, f int) (foldScore, error) {
	train, test := a.train[f], a.test[f]
	if err := ctx.Err(); err != nil {
		return foldScore{}, err
	}
	b, err := c.fit(ctx, train)
	if err != nil {
		return foldScore{}, err
	}
	variances, err := train.variances(ctx, c, b)
	if err != nil {
		return foldScore{}, err
	}
	energies, err := test.energies(ctx, b)
	if err != nil {
		return foldScore{}, err
	}
	for k, floor := 0, train.floor(); k < len(variances); k++ {
		variances[k] = max(variances[k]*train.inflation(), floor)
		if energies[k] <= floor {
			energies[k] = 0
		}
	}
	return predict(variances, train.count, energies, test.count, probe(test, b)), nil
}

// predict scores m rows whose coefficients have the given mean squares. They are
// Gaussian, but each variance is known only as well as nu rows tell it, so the m
// coefficients of a mode have a joint Student law. A variance that is far too
// low then costs its logarithm, as it does a coder, and cannot outweigh all the others.
func predict(variances []float64, nu float64, energies []float64, m float64, coefficients dense.Matrix) foldScore {
	before, _ := math.Lgamma(nu / 2)
	after, _ := math.Lgamma((nu + m) / 2)
	deviance := float64(len(variances)) * (math.Log(nu/2) - 2*(after-before)/m)
	slopes := make([]float64, len(variances))
	for k, v := range variances {
		deviance += math.Log(v) + (nu+m)/m*math.Log1p(m*energies[k]/(nu*v))
		slopes[k] = (nu + m) / (nu*v + m*energies[k])
	}
	// A single row gets its share to first order.
	s := foldScore{count: m, total: m * deviance, probes: make([]float64, coefficients.Rows)}
	for i := range s.probes {
		s.probes[i] = deviance
		for k, c := range coefficients.Row(i) {
			s.probes[i] += slopes[k] * (c*c - energies[k])
		}
	}
	return s
}

// probe returns the coefficients of evenly spaced rows of one fold.
func probe(test sample, b Basis) dense.Matrix {
	all := test.folds[0].rows
	rows := dense.New(min(all.Rows, maxProbes), all.Cols)
	for i := range rows.Rows {
		floats.SubTo(rows.Row(i), all.Row(i*(all.Rows/rows.Rows)), test.mean)
	}
	if b.plan == nil {
		return dense.Product(rows, dense.N, b.Vectors, dense.T)
	}
	for i := range rows.Rows {
		b.plan.Forward(rows.Row(i), rows.Row(i))
	}
	return rows
}

// mean returns the deviance of a row.
func (r scores) mean() float64 {
	var total, count float64
	for _, s := range r {
		total, count = total+s.total, count+s.count
	}
	return total / count
}

// behind returns by how much the deviance of a row exceeds that in another
// scores, on the folds of this one, and the standard error of that.
func (r scores) behind(other scores) (gap, stdErr float64) {
	gaps, count := r.gaps(other), 0.0
	for _, s := range r {
		count += s.count
	}
	if gap = r.mean() - other[:len(r)].mean(); len(gaps) < 2 {
		return gap, math.Inf(1)
	}
	// Each row also trains the models that test the others, which can double the variance of the mean.
	return gap, math.Sqrt(2 * stat.Variance(gaps, nil) / count)
}

func (r scores) clearlyBehind(other scores, errors float64) bool {
	gap, stdErr := r.behind(other)
	return gap > errors*stdErr
}

// gaps returns by how much the deviance of each probe exceeds that in other scores, in rising order.
func (r scores) gaps(other scores) (gaps []float64) {
	for f, s := range r {
		for i, deviance := range s.probes {
			gaps = append(gaps, deviance-other[f].probes[i])
		}
	}
	slices.Sort(gaps)
	return gaps
}
