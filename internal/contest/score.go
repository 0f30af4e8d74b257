package contest

import (
	"cmp"
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/commutant/commutant/internal/dense"
	"github.com/commutant/commutant/internal/parallel"
)

// maxProbes is the number of rows in a fold that are scored one by one, for the spread of the scores.
const maxProbes = 200

// arena holds the splits of the data under one model of the mean.
type arena struct {
	whole *training
	train []*training
	test  []sample
}

func newArena(d *data, c centring) *arena {
	a := &arena{whole: d.training(d.folds, c)}
	for f := range d.folds {
		train, test := a.whole.split(f)
		a.train, a.test = append(a.train, train), append(a.test, test)
	}
	return a
}

// record holds the deviance Σ ln v_k + c_k²/v_k of held-out rows, fold by fold.
type record []foldScore

type foldScore struct {
	count, total float64
	probes       []float64 // of single rows
}

// extend returns the record of a candidate on the first folds, given that on fewer.
func (a *arena) extend(ctx context.Context, c Candidate, done record, folds int) (record, error) {
	more, faults := make(record, folds-len(done)), make([]error, folds-len(done))
	parallel.For(len(more), func(i int) { more[i], faults[i] = a.score(ctx, c, len(done)+i) })
	return append(done, more...), cmp.Or(faults...)
}

func (a *arena) score(ctx context.Context, c Candidate, f int) (foldScore, error) {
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
	var logs, misfit float64
	for k, floor := 0, train.floor(); k < len(variances); k++ {
		variances[k] = max(variances[k]*train.inflation(), floor)
		logs += math.Log(variances[k])
		if energies[k] > floor {
			misfit += energies[k] / variances[k]
		}
	}
	s := foldScore{count: test.count, total: test.count * (logs + misfit)}
	coefficients := probe(test, b)
	for i := range coefficients.Rows {
		deviance := logs
		for k, c := range coefficients.Row(i) {
			deviance += c * c / variances[k]
		}
		s.probes = append(s.probes, deviance)
	}
	return s, nil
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
func (r record) mean() float64 {
	var total, count float64
	for _, s := range r {
		total, count = total+s.total, count+s.count
	}
	return total / count
}

// behind returns by how much the deviance of a row exceeds that in another
// record, on the folds of this one, and the standard error of that.
func (r record) behind(other record) (gap, stdErr float64) {
	var gaps []float64
	var count float64
	for f, s := range r {
		count += s.count
		for i, deviance := range s.probes {
			gaps = append(gaps, deviance-other[f].probes[i])
		}
	}
	if gap = r.mean() - other[:len(r)].mean(); len(gaps) < 2 {
		return gap, math.Inf(1)
	}
	// Each row also trains the models that test the others, which can double the variance of the mean.
	return gap, math.Sqrt(2 * stat.Variance(gaps, nil) / count)
}

func (r record) clearlyBehind(other record, errors float64) bool {
	gap, stdErr := r.behind(other)
	return gap > errors*stdErr
}
