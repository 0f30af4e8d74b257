package picture

import (
	"image"
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/palette/moreland"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"
)

// Heatmap is a panel that shows a square matrix in colour, with row 0 on top.
type Heatmap struct {
	Title  string
	Matrix mat.Matrix
}

// Draw implements Panel. Where several entries share a pixel, it shows the largest.
func (h Heatmap) Draw(canvas draw.Canvas) {
	const pixels = 512
	n, _ := h.Matrix.Dims()
	side := min(n, pixels/2)
	cells, largest := mat.NewDense(side, side, nil), 0.0
	for i := range n {
		for j := range n {
			if v := h.Matrix.At(i, j); math.Abs(v) > math.Abs(cells.At(i*side/n, j*side/n)) {
				cells.Set(i*side/n, j*side/n, v)
				largest = max(largest, math.Abs(v))
			}
		}
	}
	if largest == 0 {
		largest = 1
	}
	colours := moreland.SmoothBlueRed()
	colours.SetMin(-1)
	colours.SetMax(1)
	paint := func(width, height int, at func(x, y int) float64) image.Image {
		picture := image.NewRGBA(image.Rect(0, 0, width, height))
		for y := range height {
			for x := range width {
				if colour, err := colours.At(at(x, y)); err == nil {
					picture.Set(x, y, colour)
				}
			}
		}
		return picture
	}

	// The rows run downwards, so the axis holds them negated.
	p, edge := newPlot(h.Title, "column", "row"), float64(n)-0.5
	p.Add(plotter.NewImage(paint(pixels, pixels, func(x, y int) float64 { return cells.At(y*side/pixels, x*side/pixels) / largest }), -0.5, -edge, edge, 0.5))
	indices := func(sign float64) plot.TickerFunc {
		return func(float64, float64) []plot.Tick {
			ticks := roundTicks(0, max(edge, 4))
			for k := range ticks {
				ticks[k].Value *= sign
			}
			return ticks
		}
	}
	p.X.Tick.Marker, p.Y.Tick.Marker = indices(1), indices(-1)
	if side < n {
		p.X.Label.Text = "column (each dot is its block's largest entry)"
	}
	const barWidth = 84
	spare := max(0, canvas.Size().X-barWidth-canvas.Size().Y) / 2
	main := draw.Crop(canvas, spare, -barWidth-spare, 0, 0)
	p.Draw(main)

	bar := newPlot("", "", "")
	bar.Add(plotter.NewImage(paint(1, pixels, func(_, y int) float64 { return 1 - 2*float64(y)/pixels }), 0, -1, 1, 1))
	bar.HideX()
	bar.Y.Tick.Marker = plot.TickerFunc(func(float64, float64) []plot.Tick {
		ticks := roundTicks(-largest, largest)
		for k := range ticks {
			ticks[k].Value /= largest
		}
		return ticks
	})
	area := p.DataCanvas(main)
	area.Min.X, area.Max.X = main.Max.X+10, main.Max.X+barWidth
	area.Max.X = min(area.Max.X, bar.DataCanvas(area).Min.X+12)
	bar.Draw(area)
}
