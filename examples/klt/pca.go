package main

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/commutant/commutant/examples/internal/picture"
	"github.com/commutant/commutant/transforms"
)

// principalComponents reports the PCA of the user's rows or windows.
func (p program) principalComponents(ctx context.Context) error {
	data, err := p.observations(2)
	if err != nil {
		return err
	}
	x, err := realMatrix(data)
	if err != nil {
		return err
	}
	progress, erase := p.progress("PCA")
	options := []transforms.Option{progress}
	if p.modes != nil {
		options = append(options, p.modes)
	}
	t, err := transforms.PCA(ctx, x, options...)
	erase()
	if err != nil {
		return err
	}
	if err := p.write(realTransform{t}, data, func() (picture.Figure, error) { return p.pcaFigure(t, x, data) }); err != nil {
		return err
	}
	p.field("Data", "%d %s of %d numbers", data.Rows, p.observationKind(), data.Cols)
	p.field("Modes", "%d", t.Len())
	p.field("Variances", "%s", leading("%.4g", t.Variances()))
	if total := t.TotalVariance(); total > 0 {
		shares := t.Variances()
		for k := range shares {
			shares[k] = 100 * (shares[k] / total)
		}
		p.field("Shares", "%s", leading("%.3g%%", shares))
		p.field("Explained", "%.4g%% of the total variance, %.4g", floats.Sum(shares), total)
	}
	return nil
}
