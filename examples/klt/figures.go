package main

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/examples/internal/picture"
	"github.com/commutant/commutant/examples/internal/table"
	"github.com/commutant/commutant/stability/sample"
	"github.com/commutant/commutant/transforms"
)

// fitFigure shows a fitted transform beside the sample covariance, or beside the scores if that is too large.
func (p program) fitFigure(t *transforms.Transform, x *mat.Dense, data table.Table) (picture.Figure, error) {
	var first picture.Panel
	var err error
	if t.Size() > maxCompared {
		first, err = scoresPanel(t, x, data)
	} else {
		var r mat.Matrix
		r, err = sample.Covariance(x)
		first = picture.Heatmap{Title: "Sample covariance", Matrix: r}
	}
	title := fmt.Sprintf("The fitted transform (%s), from all %d %s", t.Report().Winner, data.Rows, p.observationKind())
	return picture.Figure{Title: title, Panels: p.panels(first, t, "expected of new "+p.observationKind())}, err
}

// complexFitFigure shows the magnitudes of a complex transform's modes, and its variances.
func (p program) complexFitFigure(t *transforms.ComplexTransform) picture.Figure {
	whose := "expected of new " + p.observationKind()
	return picture.Figure{Title: fmt.Sprintf("The fitted transform (%s), from all %d %s", t.Report().Winner, t.Report().Observations, p.observationKind()),
		Panels: []picture.Panel{picture.Modes("Magnitudes of the leading modes", "sample", magnitudes{t.Basis()}),
			picture.Variances("Variances "+whose, t.Variances()), picture.Shares("Cumulative share "+whose, t.Variances(), t.TotalVariance())}}
}

// pcaFigure shows principal components beside the scores.
func (p program) pcaFigure(t *transforms.Transform, x *mat.Dense, data table.Table) (picture.Figure, error) {
	first, err := scoresPanel(t, x, data)
	title := fmt.Sprintf("Principal components of %d %s of %d numbers", data.Rows, p.observationKind(), data.Cols)
	return picture.Figure{Title: title, Panels: p.panels(first, t, "in these "+p.observationKind())}, err
}

// panels adds the modes and the variances to a first panel. Whose says what the variances are of.
func (p program) panels(first picture.Panel, t *transforms.Transform, whose string) []picture.Panel {
	entry := "column of numbers, from 0"
	if p.window > 0 {
		entry = "sample"
	}
	return []picture.Panel{first, picture.Modes("Leading modes", entry, t.Basis()),
		picture.Variances("Variances "+whose, t.Variances()), picture.Shares("Cumulative share "+whose, t.Variances(), t.TotalVariance())}
}

// scoresPanel colours the scores by the last label that has a few classes.
func scoresPanel(t *transforms.Transform, x *mat.Dense, data table.Table) (picture.Panel, error) {
	t, err := t.Truncate(min(2, t.Len()))
	if err != nil {
		return nil, err
	}
	scores, err := t.ForwardBatch(nil, x)
	if err != nil {
		return nil, err
	}
	var classes []string
	for _, label := range data.Labels {
		seen := map[string]bool{}
		for i := 0; i < len(label.Cells) && len(seen) <= picture.MaxClasses; i++ {
			seen[label.Cells[i]] = true
		}
		if 1 < len(seen) && len(seen) <= picture.MaxClasses {
			classes = label.Cells
		}
	}
	return picture.Scores(scores, classes), nil
}
