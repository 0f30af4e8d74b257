// Package crossvalidate picks, among ways to fit a transform, the one under which
// held-out rows are likeliest.
//
// One pass reduces the rows to the moments of a few folds. Each candidate fits a
// mean, a basis and variances to all folds but one, and is scored on that one.
package crossvalidate

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/matrix/check"
)

// minEntries is the fewest numbers in the distinct rows that can tell candidates apart.
const minEntries = 12

// Score is the result of one candidate, in bits per sample.
type Score struct {
	Name          string
	Score, StdErr float64
	Weight        float64
	Skipped       bool
	Note          string
}

// Outcome is the result of a cross-validation, with the winner fitted to all rows.
type Outcome struct {
	Scores      []Score
	Winner      int
	Lead        float64
	Significant bool
	Rows        int

	Basis           Basis
	Mean, Variances []float64
}

// selection is the state of Run.
type selection struct {
	*data
	splits *splits
	// known holds the scores on those splits of the candidates that chose it, by name.
	known map[string]scores
	// step reports that one more part of the work is done.
	step func()
}

// Run cross-validates candidates on the rows of x, which has at most check.MaxSize columns.
// Candidates have different names, and simple ones come first. It calls progress on its own goroutine.
func Run(ctx context.Context, x mat.Matrix, candidates []Candidate, progress func(done, total int)) (Outcome, error) {
	d, err := newData(ctx, x)
	if err != nil {
		return Outcome{}, err
	}
	done, total := 0, int(columnMeans)+1+len(candidates)+1
	c := &selection{data: d, step: func() { done++; progress(done, total) }}
	progress(0, total)
	o, err := c.decide(ctx, candidates)
	if err != nil {
		return Outcome{}, err
	}
	notes := append([]string{o.Scores[o.Winner].Note, o.Basis.Note}, d.caveats()...)
	o.Rows, o.Scores[o.Winner].Note = d.count, strings.Join(slices.DeleteFunc(notes, func(note string) bool { return note == "" }), "; ")
	if err := check.Unscale("a variance", o.Variances, d.unit, d.unit); err != nil {
		return Outcome{}, err
	}
	progress(total, total)
	return o, ctx.Err()
}

func (c *selection) decide(ctx context.Context, candidates []Candidate) (Outcome, error) {
	if c.distinct*c.n < minEntries || c.n == 1 {
		if o, ok, err := c.untested(ctx, candidates); ok {
			return o, err
		}
	}
	if err := c.chooseCentring(ctx); err != nil {
		return Outcome{}, err
	}
	if c.splits == nil {
		if o, ok, err := c.untested(ctx, candidates); ok {
			return o, err
		}
		return Outcome{}, fmt.Errorf("%w: the columns have large means, and %d distinct rows are too few to fit those and to test; give more rows",
			check.ErrArgument, c.distinct)
	}
	o, err := c.rank(ctx, candidates)
	if err != nil {
		return o, err
	}
	whole, winner := c.splits.whole, candidates[o.Winner]
	if o.Basis, err = winner.fit(ctx, whole); err != nil {
		return o, err
	}
	o.Mean = whole.unscaledMean()
	o.Variances, err = whole.variances(ctx, winner, o.Basis)
	return o, err
}

// untested returns the plain sample KLT, for data that are too few to hold any out. It reports whether that is a candidate.
func (c *selection) untested(ctx context.Context, candidates []Candidate) (o Outcome, ok bool, err error) {
	klt, reason := KLT(), "too few rows differ to compare candidates"
	if c.n == 1 {
		reason = "one column has only one basis"
	}
	for k, candidate := range candidates {
		s := Score{Name: candidate.Name, Skipped: true, Note: reason}
		if s.Name == klt.Name && c.n <= klt.maxSize {
			o.Winner, ok = k, true
		}
		o.Scores = append(o.Scores, s)
	}
	if !ok {
		return o, false, nil
	}
	whole := c.training(c.folds, columnMeans)
	if o.Basis, err = klt.fit(ctx, whole); err != nil {
		return o, true, err
	}
	o.Mean = whole.unscaledMean()
	if o.Variances, err = whole.energies(ctx, o.Basis); err == nil {
		clear(o.Variances[:o.Basis.unreached])
	}
	return o, true, err
}
