package picture

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/spectrum"
)

// Spectrum is the number of the pencil's eigenvalues that a recovery shows.
const Spectrum = 10

// Recovery is what the four panels of a recovery show.
type Recovery struct {
	Covariance, Generator, Basis mat.Matrix
	// Solution holds the lowest eigenpairs, the identity apart.
	Solution spectrum.Solution
	// Magnitudes says that the matrices hold the magnitudes of complex entries.
	Magnitudes bool
}

// NewRecovery solves the pencil of a real covariance for its panel.
func NewRecovery(r mat.Matrix, space pencil.Space, generator, basis mat.Matrix) (Recovery, error) {
	solution, err := pencil.Solve(r, space, pencil.WithoutIdentity(), pencil.Lowest(Spectrum))
	return Recovery{Covariance: r, Generator: generator, Basis: basis, Solution: solution}, err
}

// Figure returns the covariance, the generator, the leading modes and the spectrum of the pencil.
func (r Recovery) Figure(title string) Figure {
	suffix := ""
	if r.Magnitudes {
		suffix = ", in magnitude"
	}
	return Figure{title, []Panel{Heatmap{"Covariance" + suffix, r.Covariance}, Heatmap{"Recovered generator" + suffix, r.Generator},
		Modes("Leading modes"+suffix, "sample", r.Basis), r.spectrum()}}
}

func (r Recovery) spectrum() Chart {
	const floor = 1e-18 // a logarithmic axis has no zero
	residuals, y := r.Solution.Residuals(), "residual δ"
	for k, v := range residuals {
		if v < floor {
			residuals[k], y = floor, fmt.Sprintf("residual δ, or %g if that is more", floor)
		}
	}
	level := max(r.Solution.Resolution(), floor)
	return Chart{Title: "Spectrum of the pencil", X: "best generators, without the identity", Y: y, LogY: true, Counted: true, Series: []Series{
		{Y: residuals, Dots: true},
		{Name: "below this, a generator commutes", X: []float64{0, float64(max(1, len(residuals)-1))}, Y: []float64{level, level}, Dashed: true},
	}}
}
