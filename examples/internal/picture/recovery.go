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
	modes := Chart{Title: "Leading modes" + suffix, X: "sample", Y: "amplitude"}
	n, count := r.Basis.Dims()
	for k := range min(count, 4) {
		modes.Series = append(modes.Series, Series{Name: fmt.Sprint("mode ", k), Y: mat.Col(nil, k, r.Basis), Dots: n == 1})
	}
	return Figure{title, []Panel{Heatmap{"Covariance" + suffix, r.Covariance}, Heatmap{"Generator" + suffix, r.Generator}, modes, r.spectrum()}}
}

// Floor is where a logarithmic axis shows a residual of zero.
const Floor = 1e-18

func (r Recovery) spectrum() Chart {
	residuals := r.Solution.Residuals()
	for k, v := range residuals {
		residuals[k] = max(v, Floor)
	}
	level := max(r.Solution.Resolution(), Floor)
	return Chart{Title: "Spectrum of the pencil", X: "generator, the identity apart", Y: "residual δ", LogY: true, Series: []Series{
		{Y: residuals, Dots: true},
		{Name: "below this, a generator commutes", X: []float64{0, Spectrum - 1}, Y: []float64{level, level}, Dashed: true},
	}}
}
