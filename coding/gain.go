package coding

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/matrix/check"
)

// Compaction returns the share of the energy tr R, from 0 to 1, that the k
// strongest modes of a basis hold. The basis need not be complete, and r may be singular.
func Compaction(r, basis mat.Matrix, k int) (float64, error) {
	s, err := newSource(r, basis)
	if err != nil {
		return 0, err
	}
	if err := check.Count("the number of modes", k, 1, len(s.variances)); err != nil {
		return 0, err
	}
	if err := s.semidefinite(); err != nil {
		return 0, err
	}
	slices.Sort(s.variances)
	return min(1, floats.Sum(s.variances[len(s.variances)-k:])/s.r.Sym().Trace()), nil
}

// Gain returns the coding gain of a complete basis in dB: 10·log₁₀ of the
// arithmetic over the geometric mean of its variances. The KLT has the largest.
// r may be singular as long as no variance is.
func Gain(r, basis mat.Matrix) (float64, error) {
	s, err := newSource(r, basis)
	if err != nil {
		return 0, err
	}
	meanLog, err := s.meanLog()
	if err != nil {
		return 0, err
	}
	mean := floats.Sum(s.variances) / float64(len(s.variances))
	return max(0, 10*(math.Log(mean)-meanLog)/math.Ln10), nil
}

// Penalty returns what a complete basis loses against the KLT at high
// resolution, in bits per sample: ½·(mean log₂ variance − mean log₂ eigenvalue).
// One bit per sample is 6.02 dB of gain.
func Penalty(r, basis mat.Matrix) (float64, error) {
	s, err := newSource(r, basis)
	if err != nil {
		return 0, err
	}
	meanLog, err := s.meanLog()
	if err != nil {
		return 0, err
	}
	total, err := logDet(s.r)
	if err != nil {
		return 0, err
	}
	return max(0, (meanLog-total/float64(s.r.Rows))/(2*math.Ln2)), nil
}
