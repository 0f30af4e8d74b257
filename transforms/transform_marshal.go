package transforms

import (
	"fmt"

	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/transforms/internal/record"
)

// The stored format, which docs/format.md lays out. Any change needs a new version.
const (
	formatTag     = "CMTR"
	formatVersion = 1
	// noFamily stands in the place of a family if the modes themselves are stored.
	noFamily family = 0
)

// MarshalBinary returns the transform as bytes with a version and a checksum,
// so that an encoder can send it to a decoder. They hold its modes, mean,
// variances, generator, diagnosis and report exactly, and every later release
// will read them.
//
// Stored modes take 8·n·K bytes, and a dense generator half as much again. A
// classical basis stores neither, so that it takes O(n) bytes.
func (t *Transform) MarshalBinary() ([]byte, error) {
	if t == nil || t.frame == nil {
		return nil, fmt.Errorf("%w: the transform has no modes; get one from a function of this package", check.ErrEmpty)
	}
	w := record.NewWriter(formatTag, formatVersion)
	w.Int(t.size)
	w.Int(t.count)
	if p, ok := t.frame.(planned); ok {
		w.Byte(byte(p.family))
		w.Int(len(p.order))
		for _, k := range p.order {
			w.Int(k)
		}
	} else {
		w.Byte(byte(noFamily))
		for k, modes := 0, t.frame.rows(); k < t.count; k++ {
			w.Floats(modes.Row(k)...)
		}
		w.Square(t.generator)
	}
	for _, list := range [][]float64{t.mean, t.variances} {
		w.Int(len(list))
		w.Floats(list...)
	}
	writeDiagnosis(w, t.diagnosis)
	writeReport(w, t.report)
	return w.Close(), nil
}

func writeDiagnosis(w *record.Writer, d Diagnosis) {
	w.Byte(byte(d.Match))
	w.Floats(d.Residual, d.Gap)
	w.Int(d.KernelDim)
	w.Int(d.Ties)
	w.Bool(d.Partial)
	w.Int(d.Parts)
}

func writeReport(w *record.Writer, r Report) {
	w.Int(len(r.Candidates))
	if len(r.Candidates) == 0 {
		return
	}
	for _, c := range r.Candidates {
		w.Text(c.Name)
		w.Floats(c.Score, c.StdErr)
		w.Bool(c.Skipped)
		w.Text(c.Note)
	}
	w.Int(r.Observations)
	w.Text(r.Winner)
	w.Floats(r.Lead)
	w.Bool(r.Significant)
}
