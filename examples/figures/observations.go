package main

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/coding"
	"github.com/commutant/commutant/examples/internal/picture"
	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	"github.com/commutant/commutant/stability/sample"
	"github.com/commutant/commutant/transforms"
)

func observations() picture.Figure {
	const n = 48
	return picture.Figure{Title: "What a transform from N observations loses against the KLT (48 samples each, medians of five draws)", Panels: []picture.Panel{
		learningCurves("Hahn source", must(models.Heat(must(generators.Hahn(n, 2, 2)), 0.003))),
		learningCurves("Markov source, ρ = 0.9", must(models.AR1(n, 0.9))),
	}}
}

func learningCurves(title string, r *mat.SymDense) picture.Chart {
	const draws = 5
	n, random := r.SymmetricDim(), rand.New(rand.NewPCG(1, 2))
	root := must(models.Function(r, math.Sqrt))
	methods := []struct {
		name string
		fit  func(x mat.Matrix) (*transforms.Transform, error)
	}{
		{"Fit", func(x mat.Matrix) (*transforms.Transform, error) { return transforms.Fit(context.Background(), x) }},
		{"sample KLT", func(x mat.Matrix) (*transforms.Transform, error) { return transforms.KLT(must(sample.Covariance(x))) }},
		{"tridiagonal pencil", func(x mat.Matrix) (*transforms.Transform, error) {
			return transforms.Recover(must(sample.Covariance(x)), generators.Tridiagonal(n))
		}},
		{"fixed DCT", func(mat.Matrix) (*transforms.Transform, error) { return transforms.DCT(n) }},
	}
	counts := []float64{5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000}
	chart := picture.Chart{Title: title, X: "observations N", Y: "penalty, bits per sample", LogX: true, LogY: true}
	for _, m := range methods {
		chart.Series = append(chart.Series, picture.Series{Name: m.name, X: counts})
	}
	for _, count := range counts {
		penalties := make([][]float64, len(methods))
		for range draws {
			x := mat.NewDense(int(count), n, nil)
			x.Apply(func(int, int, float64) float64 { return random.NormFloat64() }, x)
			x.Mul(x, root)
			for k, m := range methods {
				penalties[k] = append(penalties[k], must(coding.Penalty(r, must(m.fit(x)).Basis())))
			}
		}
		for k := range methods {
			slices.Sort(penalties[k])
			chart.Series[k].Y = append(chart.Series[k].Y, penalties[k][draws/2])
		}
	}
	return chart
}
