package transforms

import (
	"fmt"
	"slices"

	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/realform"
	"github.com/commutant/commutant/transforms/internal/record"
)

// The stored format, which docs/reference/format.md lays out. Any change needs a new version.
const (
	realTag, complexTag = "CMTR", "CMTC"
	formatVersion       = 2
)

var errNoModes = fmt.Errorf("%w: the transform has no modes; get one from a function of this package", check.ErrEmpty)

// MarshalBinary returns the transform as bytes with a version and a checksum,
// so that an encoder can send it to a decoder. They hold its modes, mean,
// variances, generator, diagnosis and report exactly, and every later release
// will read them. Package encoding/gob uses it too; if a struct holds a Transform
// and not a pointer to one, give gob a pointer to the struct.
//
// Stored modes take 8·n·K bytes, and a dense generator half as much again. A
// classical basis stores neither, and a separable one only its factors.
func (t *Transform) MarshalBinary() ([]byte, error) {
	if t == nil || t.frame == nil {
		return nil, errNoModes
	}
	w := record.NewWriter(realTag, formatVersion)
	t.writeBasis(w)
	t.writeStatistics(w, t.variances, t.outside)
	return w.Close(), nil
}

// MarshalBinary is [Transform.MarshalBinary] for a complex transform.
func (t *ComplexTransform) MarshalBinary() ([]byte, error) {
	if t == nil || t.real == nil {
		return nil, errNoModes
	}
	w := record.NewWriter(complexTag, formatVersion)
	w.Int(t.Size())
	w.Int(t.Len())
	if p, ok := t.real.frame.(planned); ok && (p.family == complexFourier || p.family == coordinates) {
		w.Byte(byte(p.family))
		w.Int(len(p.order) / 2)
		for pair := range slices.Chunk(p.order, 2) {
			w.Int(pair[0] / 2)
		}
	} else {
		if err := realform.Entries("the basis", t.Size(), t.Len()); err != nil {
			return nil, err
		}
		w.Byte(byte(storedModes))
		for k, modes := 0, t.real.frame.rows(); k < t.Len(); k++ {
			w.Floats(modes.Row(2 * k)...)
		}
		var generator realform.Pair
		if t.generator != nil {
			generator = realform.View(t.generator)
		}
		w.Square(generator.Re)
		w.Square(generator.Im)
	}
	t.real.writeStatistics(w, t.Variances(), t.real.outside/2)
	return w.Close(), nil
}

// writeBasis writes the shape, the modes and the generator.
func (t *Transform) writeBasis(w *record.Writer) {
	w.Int(t.size)
	w.Int(t.count)
	p, ok := t.frame.(planned)
	if w.Byte(byte(p.family)); !ok {
		for k, modes := 0, t.frame.rows(); k < t.count; k++ {
			w.Floats(modes.Row(k)...)
		}
		w.Square(t.generator)
		return
	}
	switch plan := p.plan.(type) {
	case kronecker:
		w.Int(len(plan.factors))
		for _, f := range plan.factors {
			f.writeBasis(w)
		}
	case householder:
		w.Int(len(plan.negated))
		for j, negated := range plan.negated {
			w.Bool(negated)
			w.Floats(plan.normals.Row(j)...)
		}
	}
	w.Int(len(p.order))
	for _, k := range p.order {
		w.Int(k)
	}
}

// writeStatistics writes all that follows the basis.
func (t *Transform) writeStatistics(w *record.Writer, variances []float64, outside float64) {
	for _, list := range [][]float64{t.mean, variances} {
		w.Int(len(list))
		w.Floats(list...)
	}
	w.Floats(outside)
	writeDiagnosis(w, t.diagnosis)
	writeReport(w, t.report)
}

func writeDiagnosis(w *record.Writer, d Diagnosis) {
	w.Byte(byte(d.Match))
	w.Floats(d.Residual, d.Gap)
	w.Int(d.KernelDim)
	w.Int(d.Ties)
	w.Bool(d.Partial)
	w.Int(d.Parts)
	w.Floats(d.ModeError)
}

func writeReport(w *record.Writer, r Report) {
	w.Int(len(r.Candidates))
	if len(r.Candidates) == 0 {
		return
	}
	for _, c := range r.Candidates {
		w.Text(c.Name)
		w.Floats(c.Score, c.StdErr, c.Weight)
		w.Bool(c.Skipped)
		w.Text(c.Note)
	}
	w.Int(r.Observations)
	w.Text(r.Winner)
	w.Floats(r.Lead)
	w.Bool(r.Significant)
}
