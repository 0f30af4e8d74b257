package main

import (
	"context"
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/examples/internal/picture"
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
// The transform that it writes is fitted again, to them all.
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
	p.candidates(t)
	if err := p.gains(t, train, test, data); err != nil || p.outputs == (outputs{}) {
		return err
	}
	if t, err = p.fitTo(ctx, x); err != nil {
		return err
	}
	if err := p.write(realTransform{t}, data, func() (picture.Figure, error) { return p.fitFigure(t, x, data) }); err != nil {
		return err
	}
	fmt.Fprintf(p.out, "\nThe output is that of the winner on all %d %s: %s\n", rows, kind, t.Report().Winner)
	return nil
}

// fitTo runs Fit with the user's space, and shows its progress if someone is watching.
func (p program) fitTo(ctx context.Context, x *mat.Dense) (*transforms.Transform, error) {
	var options []transforms.Option
	if _, n := x.Dims(); p.space != "tridiagonal" { // Fit tries that one unasked
		options = append(options, transforms.WithSpace(p.space, spaces[p.space](n)))
	}
	progress, erase := p.progress("fitting")
	defer erase()
	return transforms.Fit(ctx, x, append(options, progress)...)
}
