package transforms

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/realform"
	"github.com/commutant/commutant/spectrum"
	"github.com/commutant/commutant/transforms/internal/record"
)

// UnmarshalBinary sets t to the transform that [Transform.MarshalBinary] wrote.
// It changes t, so nothing else may be using t.
//
// Bytes that are damaged, cut short, of a later version, or that describe no
// valid transform get an error that wraps pencil.ErrEncoding, and leave t as it
// was. It takes O(n·K²) to check stored modes, and memory in proportion to the
// data, whatever sizes they claim. A classical basis builds its tables on first
// use, so look at [Transform.Size] before you apply one from a stranger.
func (t *Transform) UnmarshalBinary(data []byte) error {
	if t == nil {
		return errNilTarget
	}
	if bytes.HasPrefix(data, []byte(complexTag)) {
		return fmt.Errorf("%w: the bytes hold a complex transform; read them into a ComplexTransform", check.ErrEncoding)
	}
	r := record.NewReader(data, realTag, formatVersion)
	read := readBasis(r, 0)
	if read != nil {
		read.readStatistics(r, read.count)
	}
	if err := r.Close(); err != nil {
		return err
	}
	*t = *read
	return nil
}

// UnmarshalBinary is [Transform.UnmarshalBinary] for a complex transform.
func (t *ComplexTransform) UnmarshalBinary(data []byte) error {
	if t == nil {
		return errNilTarget
	}
	if bytes.HasPrefix(data, []byte(realTag)) {
		return fmt.Errorf("%w: the bytes hold a real transform; read them into a Transform", check.ErrEncoding)
	}
	r := record.NewReader(data, complexTag, formatVersion)
	r.Require(r.Version > 1, "format 1 has no complex transforms")
	read := readComplexBasis(r)
	if read != nil {
		read.real.readStatistics(r, read.Len())
		read.real.variances, read.real.outside = realform.Repeated(read.real.variances), 2*read.real.outside
		r.Require(check.IsFinite(read.real.outside), "the variance outside the modes overflows")
	}
	if err := r.Close(); err != nil {
		return err
	}
	*t = *read
	return nil
}

var errNilTarget = fmt.Errorf("%w: the transform to set is nil", check.ErrEmpty)

// readStatistics reads all that follows the basis, which has the given number of variances or none.
func (t *Transform) readStatistics(r *record.Reader, variances int) {
	t.mean, t.variances = readList(r, "the mean", t.size), readList(r, "the variances", variances)
	r.Require(falling(t.variances), "the variances do not fall")
	if r.Version > 1 {
		t.outside = r.Float()
		r.Require(t.outside == 0 || check.IsFinite(t.outside) && t.variances != nil && t.count < t.size,
			"the variance outside the modes cannot be %v", t.outside)
	}
	t.diagnosis, t.report = readDiagnosis(r, t.size), readReport(r)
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
	if r.Version > 1 {
		d.ModeError = r.Float()
	}
	r.Require(d.Match <= spectrum.Tied && d.Residual >= 0 && check.IsFinite(d.Residual) && d.Gap >= 0 && d.Parts <= size && 0 <= d.ModeError && d.ModeError <= 2,
		"the diagnosis %#v is impossible", d)
	return d
}

func readReport(r *record.Reader) (report Report) {
	// A candidate takes two lengths, two numbers and a flag at the least.
	count := r.Int()
	if count == 0 || !r.Holds(count, 2*4+2*8+1) {
		return report
	}
	for range count {
		c := Candidate{Name: r.Text(), Score: r.Float(), StdErr: r.Float()}
		if r.Version > 1 {
			c.Weight = r.Float()
		}
		c.Skipped, c.Note = r.Bool(), r.Text()
		r.Require(0 <= c.Weight && c.Weight <= 1, "candidate %q has the weight %v", c.Name, c.Weight)
		r.Require(check.IsFinite(c.Score) && check.IsFinite(c.StdErr) && c.StdErr >= 0, "candidate %q has the score %v ± %v", c.Name, c.Score, c.StdErr)
		report.Candidates = append(report.Candidates, c)
	}
	report.Observations, report.Winner, report.Lead, report.Significant = r.Int(), r.Text(), r.Float(), r.Bool()
	r.Require(check.IsFinite(report.Lead), "the lead is %v", report.Lead)
	winner := slices.IndexFunc(report.Candidates, func(c Candidate) bool { return c.Name == report.Winner })
	if r.Require(winner >= 0, "the winner %q is no candidate", report.Winner) && r.Version == 1 {
		report.Candidates[winner].Weight = 1
	}
	return report
}
