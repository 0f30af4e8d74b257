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

// split prints how the observations are shared out.
func (p program) split(data table.Table) {
	p.field("Data", "%d %s of %d samples: %d to train on, %d held out", data.Rows, p.observationKind(), data.Cols, (data.Rows+1)/2, data.Rows/2)
}

func (p program) mean(mean []float64) {
	switch {
	case mean == nil:
		p.field("Mean", "zero")
	case slices.Min(mean) == slices.Max(mean):
		p.field("Mean", "%.10g throughout", mean[0])
	default:
		p.field("Mean", "one for each column")
	}
}

// candidates prints the report of a fit, whose lead is over the named baseline, at so many dB for a bit.
func (p program) candidates(r transforms.Report, baseline string, perBit float64) {
	verdict := "significant"
	if !r.Significant {
		verdict = "not significant"
	}
	p.field("Winner", "%s", r.Winner)
	p.field("Lead", "%.3f dB over the %s or the plain coordinates, whichever is better: %s", perBit*r.Lead, baseline, verdict)
	_, scores, _ := strings.Cut(r.String(), "\n")
	fmt.Fprintf(p.out, "\nCandidates, in bits per sample by cross-validation (lower is better; ± is against the winner):\n%s\n", scores)
	if strings.Contains(scores, "column ") {
		fmt.Fprintln(p.out, "These notes count the columns of numbers from 0.")
	}
}

func (p program) refitted(r transforms.Report) {
	fmt.Fprintf(p.out, "\nThe output is that of the winner on all %d %s: %s\n", r.Observations, p.observationKind(), r.Winner)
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
	dct, err := p.cosines(fitted.Size())
	if err != nil {
		return err
	}
	klt, err := transforms.KLT(seen)
	if err != nil {
		return err
	}
	p.listGains(data, "DCT", func(k int) (float64, error) {
		return coding.Gain(unseen, []*transforms.Transform{fitted, dct, klt}[k].Basis())
	})
	return nil
}

// cosines returns the DCT of n samples, along each axis if there is a grid.
func (p program) cosines(n int) (*transforms.Transform, error) {
	if p.grid == nil {
		return transforms.DCT(n)
	}
	factors := make([]*transforms.Transform, len(p.grid))
	for k, size := range p.grid {
		var err error
		if factors[k], err = transforms.DCT(size); err != nil {
			return nil, err
		}
	}
	return transforms.Separable(factors...)
}

// listGains prints the gains of the fit, of the named baseline and of the sample KLT.
func (p program) listGains(data table.Table, baseline string, gainOf func(k int) (float64, error)) {
	fmt.Fprintln(p.out, "\nHeld-out coding gain:")
	singular := false
	for k, name := range []string{"Fit", baseline, "sample KLT"} {
		switch gain, err := gainOf(k); {
		case errors.Is(err, pencil.ErrSingular):
			fmt.Fprintf(p.out, "  %-15s none\n", name)
			singular = true
		case err != nil:
			fmt.Fprintf(p.out, "  %-15s unknown: %v\n", name, err)
		default:
			fmt.Fprintf(p.out, "  %-15s %8.3f dB\n", name, gain)
		}
	}
	if rows, n := data.Rows/2, data.Cols; singular && rows <= n {
		fmt.Fprintf(p.out, "A mode without variance has no finite gain: %d held-out %s are too few for %d modes.\n", rows, p.observationKind(), n)
	} else if singular {
		fmt.Fprintln(p.out, "A mode without variance has no finite gain: some columns are combinations of others, to rounding.")
	}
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
