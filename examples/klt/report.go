package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/spectrum"
	"github.com/commutant/commutant/transforms"
)

func (p program) field(name, format string, args ...any) {
	fmt.Fprintf(p.out, "%-11s %s\n", name, fmt.Sprintf(format, args...))
}

func (p program) describe(covariance string, d transforms.Diagnosis, variances []float64, penalty func() (float64, error)) {
	p.field("Covariance", "%s", covariance)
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
		p.field("Gap", "%.3g in λ to the next generator", d.Gap)
		p.field("Modes", "%d, with %d distinct eigenvalues of the generator", len(variances), d.Parts)
	}
	p.field("Variances", "%s", leading("%.4g", variances))
	// A generator that commutes loses bits only where variances differ by some ten orders of magnitude.
	if d.KernelDim > 0 && variances[len(variances)-1] > 1e-8*variances[0] {
		return
	}
	if bits, err := penalty(); err == nil {
		p.field("Penalty", "%.3g bits per sample over the KLT", bits)
	} else if d.KernelDim == 0 {
		p.field("Penalty", "unknown: %v", err)
	}
}

// maxNamed is the largest size at which a family is named within a few seconds.
const maxNamed = 512

// family prints the name of the transform of a covariance, which comes from so many observations or is exact.
func (p program) family(ctx context.Context, r mat.Matrix, observations int) {
	if n, _ := r.Dims(); n < 3 || n > maxNamed {
		return
	}
	switch ranked, err := transforms.Identify(ctx, r, observations); {
	case err != nil:
		p.field("Family", "unknown: %v", err)
	case ranked[0].Fits:
		p.field("Family", "%v", ranked[0])
	default:
		p.field("Family", "none; the nearest is %v", ranked[0])
	}
}

// leading formats the first few of some values.
func leading(format string, values []float64) string {
	const shown = 12
	var list []string
	for _, v := range values[:min(shown, len(values))] {
		list = append(list, fmt.Sprintf(format, v))
	}
	if len(values) > shown {
		list = append(list, "…")
	}
	return strings.Join(list, " ")
}

// progress returns an option that shows how far a job is, if someone is watching, and a function that erases that.
func (p program) progress(job string) (transforms.Option, func()) {
	w := io.Discard
	if file, ok := p.logs.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode()&os.ModeCharDevice != 0 {
			w = file
		}
	}
	return transforms.Progress(func(done, total int) { fmt.Fprintf(w, "\rklt: %s, step %d of %d", job, done, total) }),
		func() { fmt.Fprintf(w, "\r%40s\r", "") }
}
