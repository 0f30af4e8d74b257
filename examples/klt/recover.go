package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/coding"
	"github.com/commutant/commutant/generators/models"
	"github.com/commutant/commutant/spectrum"
	"github.com/commutant/commutant/transforms"
)

// The built-in covariance is band-limited noise.
const (
	demoSize = 48
	demoBand = 0.1
)

// recover reports the transform of the user's covariance, or of the built-in one.
func (p program) recover() error {
	r, err := p.covariance()
	if err != nil {
		return err
	}
	n, _ := r.Dims()
	t, err := transforms.Recover(r, spaces[p.space](n))
	if err != nil {
		return err
	}
	if err := save(output{p.output, func(w io.Writer) error { return writeCSV(w, t.Basis()) }}); err != nil {
		return err
	}
	if p.file == "" {
		p.field("Covariance", "%d samples of noise in the band ±%g cycles per sample", n, demoBand)
	} else {
		p.field("Covariance", "%d×%d", n, n)
	}
	p.describe(t.Diagnosis(), t.Variances())
	if t.Diagnosis().KernelDim == 0 {
		p.cost(coding.Penalty(r, t.Basis()))
	}
	if p.file == "" {
		return p.compareWithSlepian(r, t)
	}
	return nil
}

func (p program) covariance() (mat.Matrix, error) {
	if p.file == "" {
		return models.Sinc(demoSize, demoBand)
	}
	t, err := p.read(true)
	if err != nil {
		return nil, err
	}
	if t.Rows != t.Cols {
		return nil, fmt.Errorf("the file has %d rows of %d numbers, but a covariance is square; for a signal, use -window", t.Rows, t.Cols)
	}
	if t.Imag != nil {
		return nil, fmt.Errorf("the covariance is complex")
	}
	return mat.NewDense(t.Rows, t.Cols, t.Real), nil
}

func (p program) field(name, format string, args ...any) {
	fmt.Fprintf(p.out, "%-11s %s\n", name, fmt.Sprintf(format, args...))
}

func (p program) describe(d transforms.Diagnosis, variances []float64) {
	p.field("Space", "%s", p.space)
	atLeast := ""
	if d.Partial {
		atLeast = "at least "
	}
	switch {
	case d.Match == spectrum.Exact:
		p.field("Match", "exact: one generator commutes, so its eigenbasis is the KLT")
	case d.Match == spectrum.Approximate:
		p.field("Match", "approximate: no generator commutes, and this one comes nearest")
	case d.Match == spectrum.None:
		p.field("Match", "none: the space holds only the identity")
	case d.KernelDim > 0:
		p.field("Match", "tied: %s%d generators commute, so none is singled out; the basis is a KLT", atLeast, d.KernelDim)
	default:
		p.field("Match", "tied: %s%d generators come equally near, so none is singled out", atLeast, d.Ties)
	}
	if d.Match != spectrum.None {
		p.field("Residual", "δ = %.2g", d.Residual)
		p.field("Gap", "%.4g in λ to the next generator", d.Gap)
		p.field("Modes", "%d, with %d distinct eigenvalues of the generator", len(variances), d.Parts)
	}
	const shown = 12
	list := ""
	for _, v := range variances[:min(shown, len(variances))] {
		list += fmt.Sprintf("%.4g ", v)
	}
	if len(variances) > shown {
		list += "…"
	}
	p.field("Variances", "%s", strings.TrimSpace(list))
}

// cost reports the penalty of an approximate match, which a singular covariance does not have.
func (p program) cost(bits float64, err error) {
	if err != nil {
		p.field("Penalty", "unknown: %v", err)
		return
	}
	p.field("Penalty", "%.3g bits per sample over the KLT", bits)
}

func (p program) compareWithSlepian(r mat.Matrix, recovered *transforms.Transform) error {
	slepian, err := transforms.DPSS(demoSize, demoSize*demoBand, demoSize)
	if err != nil {
		return err
	}
	dense, err := transforms.KLT(r)
	if err != nil {
		return err
	}
	fmt.Fprintln(p.out, "\nOverlap of the modes with the Slepian sequences (1 is perfect):")
	for k, t := range []*transforms.Transform{recovered, dense} {
		a, err := transforms.Align(t.Basis(), slepian.Basis())
		if err != nil {
			return err
		}
		fmt.Fprintf(p.out, "  %-20s mean %.6f, least %.6f\n", []string{"recovered", "dense eigensolver"}[k], a.Mean, slices.Min(a.Best))
	}
	return nil
}
