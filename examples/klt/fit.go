package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/coding"
	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/stability/sample"
	"github.com/commutant/commutant/transforms"
)

// observations returns the windows of the user's signal.
func (p program) observations() (*mat.Dense, error) {
	t, err := p.read(false)
	if err != nil {
		return nil, err
	}
	signal := t.Real
	switch {
	case t.Imag != nil:
		return nil, errors.New("the signal is complex; only a real one can be fitted")
	case p.column > t.Cols:
		return nil, fmt.Errorf("the file has %d columns, so there is no column %d", t.Cols, p.column)
	case p.column > 0:
		signal = mat.Col(nil, p.column-1, mat.NewDense(t.Rows, t.Cols, t.Real))
	case t.Rows > 1 && t.Cols > 1 && t.Cols < p.window:
		return nil, fmt.Errorf("the file has %d columns, fewer than a window; pick one with -column", t.Cols)
	}
	if len(signal)/p.window < minObservations {
		return nil, fmt.Errorf("the signal has %d samples, fewer than %d windows of %d", len(signal), minObservations, p.window)
	}
	return sample.Windows(signal, p.window, p.window)
}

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

// fit synthesises a transform from the even windows, and tests it on the odd ones.
func (p program) fit(context.Context) error {
	x, err := p.observations()
	if err != nil {
		return err
	}
	train, err := sample.Covariance(alternate(x, 0))
	if err != nil {
		return err
	}
	test, err := sample.Covariance(alternate(x, 1))
	if err != nil {
		return err
	}
	space, err := generators.Span(generators.Periodic(p.window), generators.Neumann(p.window))
	if err != nil {
		return err
	}
	synthesis, err1 := transforms.Recover(train, space)
	dct, err2 := transforms.DCT(p.window)
	klt, err3 := transforms.KLT(train)
	if err := errors.Join(err1, err2, err3); err != nil {
		return err
	}
	rows, _ := x.Dims()
	fmt.Fprintf(p.out, "%d windows of %d samples: %d to train on, %d held out\n\nHeld-out coding gain:\n", rows, p.window, (rows+1)/2, rows/2)
	for k, t := range []*transforms.Transform{synthesis, dct, klt} {
		gain, err := coding.Gain(test, t.Basis())
		if err != nil {
			return err
		}
		fmt.Fprintf(p.out, "  %-26s %7.3f dB\n", []string{"Fourier-cosine synthesis", "DCT", "sample KLT"}[k], gain)
	}
	return save(output{p.output, func(w io.Writer) error { return writeCSV(w, synthesis.Basis()) }})
}
