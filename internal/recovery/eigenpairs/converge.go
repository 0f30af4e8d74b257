package eigenpairs

import (
	"math"
	"slices"

	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/dense"
)

// A pair has converged once the correction to its vector is below
// vectorTolerance, or that to its value is below a share of the value.
const (
	vectorTolerance   = 2e-14
	valueTolerance    = 1e-19
	runnerUpTolerance = 1e-4
	// Above zero, the preconditioner does not draw out a tie, and a rough runner-up may be the pair after it.
	rivalTolerance = 1e-5
)

// corrections returns the preconditioned residuals of the lowest pairs, and by about how much each would lower its value.
func (s *search) corrections(count int) (z dense.Matrix, gains []float64) {
	residuals := dense.Borrow(count, s.Exclude.Cols)
	defer residuals.Release()
	dense.Copy(residuals.Matrix, s.images(0, count))
	for k := range count {
		vec.Axpy(residuals.Row(k), -s.values[k], s.vectors(k, k+1).Row(0))
		s.projectOut(residuals.Row(k))
	}
	z, gains = s.work(count), make([]float64, count)
	dense.Copy(z, residuals.Matrix)
	s.by.solve(z)
	for k := range count {
		s.projectOut(z.Row(k))
		gains[k] = math.Abs(vec.Dot(z.Row(k), residuals.Row(k)))
	}
	return z, gains
}

// open returns the corrections of the wanted pairs that have not converged.
func (s *search) open(precise, wanted int) dense.Matrix {
	z, gains := s.corrections(wanted)
	open, largest := 0, 0.0
	for k, gain := range gains {
		size := vec.Norm(z.Row(k))
		if size <= vectorTolerance || gain <= s.tolerance(k, precise) {
			continue
		}
		if largest = max(largest, size); k >= precise {
			largest = math.Inf(1)
		}
		copy(z.Row(open), z.Row(k))
		open++
	}
	// Rounding in a commutator can turn a vector by this much, so a correction that stays below it is final.
	if s.stagnant(largest) && largest <= check.Eps*math.Sqrt(s.Scale/s.beyondKernel()) {
		open = 0
	}
	return z.RowSlice(0, open)
}

// tolerance returns by how much the value of pair k may still fall once it has converged. Among
// more ties than are counted, or in a search that has taken long, it need only be right for the verdict.
func (s *search) tolerance(k, precise int) float64 {
	norm, many := math.Sqrt(math.Abs(s.values[k])), s.count == Best && precise == MaxTies
	switch {
	case (many || s.lenient && s.tiedAtZero()) && norm <= s.Zero:
		return math.Inf(1)
	case many:
		return norm * s.Zero / 30
	case k >= precise && s.lenient && s.tiedAtZero():
		return (s.values[k] - s.Zero*s.Zero) / 100
	case k >= precise && s.values[0] > s.Zero*s.Zero:
		return rivalTolerance * s.values[k]
	case k >= precise:
		return runnerUpTolerance * s.values[k]
	case s.lenient && norm > s.Zero:
		return norm * min(s.Zero, norm/10) / 1000
	}
	return valueTolerance * s.values[k]
}

// measured returns the lowest pairs. A Ritz value is wrong by its drift, so the first few come from their commutators.
func (s *search) measured(few, count int) Pairs {
	values := slices.Clone(s.values[:count])
	copy(values, s.Operator.Apply(s.work(few), s.vectors(0, few)))
	return sorted(values, s.vectors(0, count))
}

// stagnant records the latest correction, and reports whether corrections have stopped shrinking.
func (s *search) stagnant(correction float64) bool {
	if s.idle++; correction < s.record/2 || s.record == 0 || math.IsInf(correction, 1) {
		s.record, s.idle = correction, 0
	}
	return s.idle >= 8
}

// stale returns how many of the first pairs need M applied anew, because the
// rounding in their images is enough to turn them, and factor times what their commutators would have.
func (s *search) stale(precise int, factor float64) int {
	root := math.Sqrt(s.Scale)
	harmless := 5 * max(6*check.Eps*root, min(s.beyondKernel(), s.Scale)/root)
	for k := precise - 1; k >= 0; k-- {
		if s.drift[k] > max(harmless, factor*math.Sqrt(math.Abs(s.values[k]))) {
			return k + 1
		}
	}
	return 0
}
