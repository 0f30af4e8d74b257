package main

import (
	"context"
	"fmt"
	"io"
	"os"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/examples/internal/picture"
	"github.com/commutant/commutant/stability/sample"
	"github.com/commutant/commutant/transforms"
)

// minObservations leaves two to train on and two to test on.
const minObservations = 4

// alternate returns every other row of x, from the given one.
func alternate(x *mat.Dense, first int) *mat.Dense {
	rows, n := x.Dims()
	half := mat.NewDense((rows+1-first)/2, n, nil)
	for i := first; i < rows; i += 2 {
		half.SetRow(i/2, x.RawRowView(i))
	}
	return half
}

// fit fits a transform to the even observations, and tests it on the odd ones.
// The basis that it writes is fitted again, to them all.
func (p program) fit(ctx context.Context) error {
	data, err := p.observations(minObservations)
	if err != nil {
		return err
	}
	x, err := realMatrix(data)
	if err != nil {
		return err
	}
	train, test := alternate(x, 0), alternate(x, 1)
	t, err := p.fitTo(ctx, train)
	if err != nil {
		return err
	}
	rows, n := x.Dims()
	kind := p.observationKind()
	p.field("Data", "%d %s of %d samples: %d to train on, %d held out", rows, kind, n, (rows+1)/2, rows/2)
	p.scores(t)
	if err := p.gains(t, train, test, data); err != nil || p.output == "" && p.plot == "" {
		return err
	}
	if t, err = p.fitTo(ctx, x); err != nil {
		return err
	}
	if err := save(output{p.output, func(w io.Writer) error { return writeCSV(w, t.Basis()) }},
		output{p.plot, func(w io.Writer) error { return p.drawFit(w, x, t) }}); err != nil {
		return err
	}
	fmt.Fprintf(p.out, "\nThe basis in the output is the winner on all %d %s: %s\n", rows, kind, t.Report().Winner)
	return nil
}

// drawFit draws a fitted transform beside the sample covariance and its pencil.
func (p program) drawFit(w io.Writer, x mat.Matrix, t *transforms.Transform) error {
	r, err := sample.Covariance(x)
	if err != nil {
		return err
	}
	generator := t.Generator()
	if generator == nil {
		// The inverse of the fitted covariance is a generator of its basis, and is banded for an autoregression.
		weights := t.Variances()
		strongest := weights[0]
		for k, v := range weights {
			weights[k] = 1 / max(v/strongest, 1e-12)
		}
		var inverse mat.Dense
		inverse.Product(t.Basis(), mat.NewDiagDense(len(weights), weights), t.Basis().T())
		inverse.Scale(1/mat.Norm(&inverse, 2), &inverse)
		generator = &inverse
	}
	recovery, err := picture.NewRecovery(r, spaces[p.space](t.Size()), generator, t.Basis())
	if err != nil {
		return err
	}
	return p.draw(w, recovery, fmt.Sprintf("The fitted transform (%s), and the %s pencil of the sample covariance", t.Report().Winner, p.space))
}

// fitTo runs Fit with the user's space, and shows its progress if someone is watching.
func (p program) fitTo(ctx context.Context, x *mat.Dense) (*transforms.Transform, error) {
	var options []transforms.Option
	if _, n := x.Dims(); p.space != "tridiagonal" { // Fit tries that one unasked
		options = append(options, transforms.WithSpace(p.space, spaces[p.space](n)))
	}
	if isTerminal(p.logs) {
		defer fmt.Fprintf(p.logs, "\r%30s\r", "")
		options = append(options, transforms.Progress(func(done, total int) {
			fmt.Fprintf(p.logs, "\rklt: fitting, step %d of %d", done, total)
		}))
	}
	return transforms.Fit(ctx, x, options...)
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	if !ok {
		return false
	}
	info, err := file.Stat()
	return err == nil && info.Mode()&os.ModeCharDevice != 0
}
