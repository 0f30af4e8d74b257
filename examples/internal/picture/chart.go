package picture

import (
	"fmt"
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// inks can be told apart with any kind of colour vision.
var inks = [...]color.RGBA{{0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255}, {204, 121, 167, 255}, {90, 90, 90, 255}}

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
	Counted     bool // whether x takes whole numbers only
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
			radius := vg.Length(3)
			if len(points) > 40 {
				radius = 1.6
			}
			curve = &plotter.Scatter{XYs: points, GlyphStyle: draw.GlyphStyle{Color: ink, Radius: radius, Shape: draw.CircleGlyph{}}}
		} else {
			line := &plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: ink, Width: 1.4}}
			if curve = line; s.Dashed {
				line.Dashes = []vg.Length{5, 3}
			}
		}
		if p.Add(curve); s.Name != "" {
			var key plot.Thumbnailer = curve
			if s.Dots {
				key = swatch{ink}
			}
			p.Legend.Add(s.Name, key)
			named++
		}
	}
	widen(&p.X, c.LogX, 0.01, 0.01)
	if c.Counted {
		p.X.Tick.Marker = plot.TickerFunc(func(lo, hi float64) []plot.Tick { return roundTicks(lo, max(hi, lo+4)) })
	}
	// The legend gets a strip of its own above the curves.
	strip := 0.03 + 0.058*float64(named)
	if c.LogY {
		// Above a logarithmic axis, plot already leaves room for half of its label.
		strip = max(0.02, strip-0.008*float64(len(c.Y)))
	}
	widen(&p.Y, c.LogY, 0.04, strip/(1-strip)+0.02)
	p.Draw(canvas)
}

// swatch stands for dots in a legend, where a dot would pass for one of the data.
type swatch struct{ ink color.Color }

// Thumbnail implements plot.Thumbnailer.
func (s swatch) Thumbnail(canvas *draw.Canvas) {
	canvas.SetColor(s.ink)
	canvas.Fill(draw.Crop(*canvas, 3, 0, 1, -1).Rectangle.Path())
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
	if hi < 5*lo {
		return roundTicks(lo, hi)
	}
	if last <= first+1 {
		for k := first - 1; k <= last; k++ {
			for _, factor := range []float64{1, 2, 5} {
				if v := factor * math.Pow10(k); lo <= v && v <= hi {
					ticks = append(ticks, plot.Tick{Value: v, Label: fmt.Sprintf("%.5g", v)})
				}
			}
		}
		return ticks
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
