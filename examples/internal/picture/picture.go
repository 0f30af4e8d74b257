// Package picture draws the figures of the example programs.
package picture

import (
	"fmt"
	"image/color"
	"io"
	"math"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Panel draws one part of a figure.
type Panel interface{ Draw(draw.Canvas) }

// Figure is a grid of panels, two abreast, under a title.
type Figure struct {
	Title  string
	Panels []Panel
}

// Format returns the format that the name of a file asks for.
func Format(name string) (string, error) {
	switch extension := strings.ToLower(filepath.Ext(name)); extension {
	case ".png", ".svg":
		return extension[1:], nil
	}
	return "", fmt.Errorf("the name of a picture must end in .png or .svg, not be %q", name)
}

// Write draws the figure in a format.
func (f Figure) Write(w io.Writer, format string) error {
	const width, height, head, pad = 400, 290, 30, 14
	tiles := draw.Tiles{Cols: 2, Rows: (len(f.Panels) + 1) / 2, PadX: 2 * pad, PadY: pad, PadTop: head + pad/2, PadBottom: pad, PadLeft: pad, PadRight: pad}
	page, err := draw.NewFormattedCanvas(2*width, vg.Length(tiles.Rows*height+head), format)
	if err != nil {
		return err
	}
	canvas := draw.New(page)
	canvas.SetColor(color.White)
	canvas.Fill(canvas.Rectangle.Path())
	style := newPlot("", "", "").Title.TextStyle
	style.Font.Size = 15
	canvas.FillText(style, vg.Point{X: canvas.Center().X, Y: canvas.Max.Y - pad/2}, f.Title)
	for k, panel := range f.Panels {
		panel.Draw(tiles.At(canvas, k%2, k/2))
	}
	_, err = page.WriteTo(w)
	return err
}

func newPlot(title, x, y string) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text, p.Title.Padding = title, x, y, 6
	for _, f := range []*font.Font{&p.Title.TextStyle.Font, &p.X.Label.TextStyle.Font, &p.Y.Label.TextStyle.Font,
		&p.X.Tick.Label.Font, &p.Y.Tick.Label.Font, &p.Legend.TextStyle.Font} {
		f.Variant = "Sans"
	}
	p.Legend.Top, p.Legend.TextStyle.Font.Size, p.Legend.Padding = true, 10, 2
	return p
}

// inks can be told apart with any kind of colour vision.
var inks = []color.RGBA{{0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255}, {204, 121, 167, 255}, {90, 90, 90, 255}}

// Series is one curve of a chart. Without X, its points are at 0, 1, 2, …
type Series struct {
	Name         string
	X, Y         []float64
	Dots, Dashed bool
}

// Chart is a panel of curves. A logarithmic axis needs positive values.
type Chart struct {
	Title, X, Y string
	LogX, LogY  bool
	Series      []Series
}

// Draw implements Panel.
func (c Chart) Draw(canvas draw.Canvas) {
	p := newPlot(c.Title, c.X, c.Y)
	named := 0
	for k, s := range c.Series {
		points := make(plotter.XYs, len(s.Y))
		for i, y := range s.Y {
			if points[i] = (plotter.XY{X: float64(i), Y: y}); s.X != nil {
				points[i].X = s.X[i]
			}
		}
		var curve interface {
			plot.Plotter
			plot.Thumbnailer
		}
		ink := inks[k%len(inks)]
		if s.Dots {
			curve = &plotter.Scatter{XYs: points, GlyphStyle: draw.GlyphStyle{Color: ink, Radius: 3, Shape: draw.CircleGlyph{}}}
		} else {
			line := &plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: ink, Width: 1.4}}
			if curve = line; s.Dashed {
				line.Dashes = []vg.Length{5, 3}
			}
		}
		if p.Add(curve); s.Name != "" {
			p.Legend.Add(s.Name, curve)
			named++
		}
	}
	widen(&p.X, c.LogX, 0.01, 0.01)
	// The legend gets a strip of its own above the curves.
	strip := 0.03 + 0.058*float64(named)
	if c.LogY {
		// Above a logarithmic axis, plot already leaves room for half of its label.
		strip = max(0.02, strip-0.008*float64(len(c.Y)))
	}
	widen(&p.Y, c.LogY, 0.04, strip/(1-strip)+0.02)
	p.Draw(canvas)
}

// widen adds shares of its span to the two ends of an axis, and sets its ticks.
func widen(a *plot.Axis, logarithmic bool, below, above float64) {
	to, from := func(x float64) float64 { return x }, func(x float64) float64 { return x }
	if a.Tick.Marker = plot.TickerFunc(roundTicks); logarithmic {
		to, from = math.Log, math.Exp
		a.Scale, a.Tick.Marker = plot.LogScale{}, plot.TickerFunc(decadeTicks)
	}
	lo, hi := to(a.Min), to(a.Max)
	if hi-lo <= 1e-9*max(math.Abs(lo), math.Abs(hi)) {
		half := max(math.Abs(lo)/10, 0.5)
		lo, hi = lo-half, hi+half
	}
	a.Min, a.Max = from(lo-below*(hi-lo)), from(hi+above*(hi-lo))
}

// roundTicks labels about five multiples of 1, 2 or 5 times a power of ten.
func roundTicks(lo, hi float64) (ticks []plot.Tick) {
	step := math.Pow(10, math.Floor(math.Log10(hi/7-lo/7)))
	for _, factor := range []float64{2, 2.5, 2} {
		if hi/step-lo/step > 7 {
			step *= factor
		}
	}
	for k := math.Ceil(lo / step); k*step <= hi && len(ticks) < 10; k++ {
		ticks = append(ticks, plot.Tick{Value: k * step, Label: fmt.Sprintf("%.5g", k*step+0)})
	}
	return ticks
}

// decadeTicks labels about six powers of ten, or round numbers in a narrow range.
func decadeTicks(lo, hi float64) (ticks []plot.Tick) {
	first, last := int(math.Ceil(math.Log10(lo))), int(math.Floor(math.Log10(hi)))
	if last <= first {
		return roundTicks(lo, hi)
	}
	for k := first; k <= last; k++ {
		tick := plot.Tick{Value: math.Pow10(k)}
		if k%((last-first)/7+1) == 0 {
			tick.Label = fmt.Sprintf("%g", tick.Value)
		}
		ticks = append(ticks, tick)
	}
	return ticks
}
