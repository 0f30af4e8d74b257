package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/coding"
	"github.com/commutant/commutant/examples/internal/table"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/stability/sample"
	"github.com/commutant/commutant/transforms"
)

// decibels is the coding gain that one bit per sample is worth.
const decibels = 6.0206

// candidates prints the report of a fit.
func (p program) candidates(t *transforms.Transform) {
	r := t.Report()
	switch mean := t.Mean(); {
	case mean == nil:
		p.field("Mean", "zero")
	case slices.Min(mean) == slices.Max(mean):
		p.field("Mean", "%.10g throughout", mean[0])
	default:
		p.field("Mean", "one for each column")
	}
	verdict := "significant"
	if !r.Significant {
		verdict = "not significant"
	}
	p.field("Winner", "%s", r.Winner)
	p.field("Lead", "%.3f dB over the DCT or the plain coordinates, whichever is better: %s", decibels*r.Lead, verdict)
	fmt.Fprintln(p.out, "\nCandidates, in bits per sample by cross-validation (lower is better; ± is against the winner):")
	for _, c := range r.Candidates {
		line := fmt.Sprintf("  %-15s %8.4f ± %.4f  %s", c.Name, c.Score, c.StdErr, c.Note)
		switch {
		case c.Skipped:
			line = fmt.Sprintf("  %-15s no score: %s", c.Name, c.Note)
		case c.Name == r.Winner:
			line = fmt.Sprintf("* %-15s %8.4f           %s", c.Name, c.Score, c.Note)
		}
		fmt.Fprintln(p.out, strings.TrimRight(line, " "))
	}
}

// maxCompared is the longest observation for which gains, which takes O(n³), is quick.
const maxCompared = 2048

// gains prints the coding gain on the test rows, about the fitted mean, of the fit and of its two usual rivals.
func (p program) gains(fitted *transforms.Transform, train, test *mat.Dense, data table.Table) error {
	if fitted.Size() > maxCompared {
		fmt.Fprintf(p.out, "\nThe held-out coding gain is left out above %d samples.\n", maxCompared)
		return nil
	}
	// About a fitted mean that misses the constant, the gain would be finite, but would measure only that miss.
	if constant := constantColumns(test); constant != nil {
		fmt.Fprintf(p.out, "\nThere is no held-out coding gain, since those %s are constant in %s.\n", p.observationKind(), listColumns(data, constant))
		return nil
	}
	seen, err := momentAbout(train, fitted.Mean())
	if err != nil {
		return err
	}
	unseen, err := momentAbout(test, fitted.Mean())
	if err != nil {
		return err
	}
	dct, err := transforms.DCT(fitted.Size())
	if err != nil {
		return err
	}
	klt, err := transforms.KLT(seen)
	if err != nil {
		return err
	}
	fmt.Fprintln(p.out, "\nHeld-out coding gain:")
	singular := false
	for k, t := range []*transforms.Transform{fitted, dct, klt} {
		name := []string{"Fit", "DCT", "sample KLT"}[k]
		switch gain, err := coding.Gain(unseen, t.Basis()); {
		case errors.Is(err, pencil.ErrSingular):
			fmt.Fprintf(p.out, "  %-15s none\n", name)
			singular = true
		case err != nil:
			fmt.Fprintf(p.out, "  %-15s unknown: %v\n", name, err)
		default:
			fmt.Fprintf(p.out, "  %-15s %8.3f dB\n", name, gain)
		}
	}
	if rows, n := test.Dims(); singular && rows <= n {
		fmt.Fprintf(p.out, "A mode without variance has no finite gain: %d held-out %s are too few for %d modes.\n", rows, p.observationKind(), n)
	} else if singular {
		fmt.Fprintln(p.out, "A mode without variance has no finite gain: some columns are combinations of others, to rounding.")
	}
	return nil
}

func constantColumns(x *mat.Dense) (constant []int) {
	_, n := x.Dims()
	for j := range n {
		if column := mat.Col(nil, j, x); slices.Min(column) == slices.Max(column) {
			constant = append(constant, j)
		}
	}
	return constant
}

// momentAbout returns the second moments of the rows of x about a mean, which is nil for zero.
func momentAbout(x *mat.Dense, mean []float64) (*mat.SymDense, error) {
	x = mat.DenseCopyOf(x)
	for i := 0; mean != nil && i < x.RawMatrix().Rows; i++ {
		floats.Sub(x.RawRowView(i), mean)
	}
	return sample.SecondMoment(x)
}
