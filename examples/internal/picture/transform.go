package picture

import (
	"fmt"

	"gonum.org/v1/gonum/mat"
)

// Modes returns a chart of the first columns of a basis, whose rows are what x names.
func Modes(title, x string, basis mat.Matrix) Chart {
	chart := Chart{Title: title, X: x, Y: "amplitude", Counted: true}
	n, count := basis.Dims()
	for k := range min(count, 4) {
		chart.Series = append(chart.Series, Series{Name: fmt.Sprint("mode ", k), Y: mat.Col(nil, k, basis), Dots: n == 1})
	}
	return chart
}

// Variances returns a chart of falling variances. Its axis is logarithmic,
// so it leaves out those of zero, and says so.
func Variances(title string, variances []float64) Chart {
	count := len(variances)
	for count > 0 && variances[count-1] <= 0 {
		count--
	}
	chart := Chart{Title: title, X: "mode", Y: "variance", LogY: count > 0, Counted: true, Series: []Series{{Y: variances, Dots: true}}}
	if 0 < count && count < len(variances) {
		chart.Series[0].Y, chart.X = variances[:count], fmt.Sprintf("mode (from %d on, the variance is zero)", count)
	}
	return chart
}

// Shares returns a chart of the share of a total variance that the leading modes hold.
func Shares(title string, variances []float64, total float64) Chart {
	curve := Series{Y: make([]float64, len(variances)+1)}
	for k, v := range variances {
		if total > 0 {
			curve.Y[k+1] = curve.Y[k] + 100*(v/total)
		}
	}
	return Chart{Title: title, X: "number of leading modes", Y: "share of the total variance, %", Counted: true, Series: []Series{curve}}
}

// Scores returns a chart of each row's scores on the first two modes, or of its
// only score. Classes is nil, or gives each row one of at most MaxClasses names.
func Scores(scores mat.Matrix, classes []string) Chart {
	const most = 5000
	rows, count := scores.Dims()
	chart := Chart{Title: "Scores", X: "mode 0", Y: "mode 1"}
	if count == 1 {
		chart.X, chart.Y, chart.Counted = "observation", "mode 0", true
	}
	step := (rows + most - 1) / most
	if step > 1 {
		chart.Title = fmt.Sprintf("Scores of one observation in %d", step)
	}
	places := map[string]int{}
	for i := 0; i < rows; i += step {
		class := ""
		if classes != nil {
			class = fmt.Sprintf("%.30s", classes[i])
		}
		if _, seen := places[class]; !seen {
			places[class] = len(chart.Series)
			chart.Series = append(chart.Series, Series{Name: class, Dots: true})
		}
		x, y := float64(i), scores.At(i, 0)
		if count > 1 {
			x, y = y, scores.At(i, 1)
		}
		s := &chart.Series[places[class]]
		s.X, s.Y = append(s.X, x), append(s.Y, y)
	}
	return chart
}

// MaxClasses is the most classes that Scores can tell apart.
const MaxClasses = len(inks)
