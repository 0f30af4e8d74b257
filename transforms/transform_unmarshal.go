package transforms

import (
	"fmt"
	"slices"

	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/dense"
	"github.com/commutant/commutant/spectrum"
	"github.com/commutant/commutant/transforms/internal/classical"
	"github.com/commutant/commutant/transforms/internal/record"
)

// UnmarshalBinary sets t to the transform that [Transform.MarshalBinary] wrote.
// It is the one method that changes a transform, so nothing else may be using t.
//
// Bytes that are damaged, cut short, of a later version, or that describe no
// valid transform get an error that wraps pencil.ErrEncoding, and leave t as it
// was. It takes O(n·K²) to check stored modes, and memory in proportion to the
// data, whatever sizes they claim. A classical basis builds its tables on first
// use, so look at [Transform.Size] before you apply one from a stranger.
func (t *Transform) UnmarshalBinary(data []byte) error {
	if t == nil {
		return fmt.Errorf("%w: the transform to set is nil", check.ErrEmpty)
	}
	r := record.NewReader(data, formatTag, formatVersion)
	size, count, f := r.Int(), r.Int(), family(r.Byte())
	if !r.Require(1 <= count && count <= size && size <= MaxLength, "there cannot be %d modes of length %d", count, size) {
		return r.Close()
	}
	read := newTransform(size, count, nil)
	if f == noFamily {
		read.readModes(r)
	} else {
		read.readFamily(r, f)
	}
	read.mean, read.variances = readList(r, "the mean", size), readList(r, "the variances", count)
	r.Require(falling(read.variances), "the variances do not fall")
	read.diagnosis, read.report = readDiagnosis(r, size), readReport(r)
	if err := r.Close(); err != nil {
		return err
	}
	*t = *read
	return nil
}

func (t *Transform) readModes(r *record.Reader) {
	if !r.Holds(t.count, 8*t.size) || !r.Require(check.Entries("", t.count, t.size) == nil, "the basis has more than %d entries", check.MaxEntries) {
		return
	}
	modes := dense.Wrap(t.count, t.size, r.Finite("the basis", t.count*t.size))
	err := check.Orthonormal("the basis", modes)
	r.Require(err == nil, "%v", err)
	t.frame, t.generator = stored(modes), r.Square("the generator", t.size)
}

func (t *Transform) readFamily(r *record.Reader, f family) {
	kind, known := families[f]
	r.Require(known, "there is no family %d of bases", f)
	listed := r.Int()
	if !r.Require(listed == t.count || listed == 0 && t.count == t.size, "the order lists %d of %d modes", listed, t.count) || !r.Holds(listed, 4) {
		return
	}
	p := planned{family: f, size: t.size, plan: classical.Lazy(kind.plan, t.size)}
	for range listed {
		p.order = append(p.order, r.Int())
	}
	if distinct := slices.Compact(slices.Sorted(slices.Values(p.order))); listed > 0 {
		r.Require(len(distinct) == listed && distinct[listed-1] < t.size, "the order repeats a mode, or names one beyond %d", t.size-1)
	}
	if t.frame = p; kind.generator != nil {
		t.generator = kind.generator(t.size)
	}
}

// readList reads a list that is absent or has the given length.
func readList(r *record.Reader, name string, length int) []float64 {
	count := r.Int()
	r.Require(count == 0 || count == length, "%s must have %d entries, not %d", name, length, count)
	return r.Finite(name, count)
}

// falling reports whether no variance rises above the one before it by more than rounding.
func falling(variances []float64) bool {
	slack := 1e-9 * vec.MaxAbs(variances)
	for k := 1; k < len(variances); k++ {
		if variances[k]-variances[k-1] > slack {
			return false
		}
	}
	return true
}

func readDiagnosis(r *record.Reader, size int) (d Diagnosis) {
	d.Match, d.Residual, d.Gap = spectrum.Match(r.Byte()), r.Float(), r.Float()
	d.KernelDim, d.Ties, d.Partial, d.Parts = r.Int(), r.Int(), r.Bool(), r.Int()
	r.Require(d.Match <= spectrum.Tied && d.Residual >= 0 && check.IsFinite(d.Residual) && d.Gap >= 0 && d.Parts <= size,
		"the diagnosis %+v is impossible", d)
	return d
}

func readReport(r *record.Reader) (report Report) {
	// A candidate takes two lengths, two numbers and a flag at the least.
	count := r.Int()
	if count == 0 || !r.Holds(count, 2*4+2*8+1) {
		return report
	}
	for range count {
		c := Candidate{Name: r.Text(), Score: r.Float(), StdErr: r.Float(), Skipped: r.Bool(), Note: r.Text()}
		r.Require(check.IsFinite(c.Score) && check.IsFinite(c.StdErr) && c.StdErr >= 0, "candidate %q has the score %v ± %v", c.Name, c.Score, c.StdErr)
		report.Candidates = append(report.Candidates, c)
	}
	report.Observations, report.Winner, report.Lead, report.Significant = r.Int(), r.Text(), r.Float(), r.Bool()
	r.Require(check.IsFinite(report.Lead), "the lead is %v", report.Lead)
	r.Require(slices.ContainsFunc(report.Candidates, func(c Candidate) bool { return c.Name == report.Winner }), "the winner %q is no candidate", report.Winner)
	return report
}
