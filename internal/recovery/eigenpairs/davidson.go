package eigenpairs

import (
	"math"
	"math/rand/v2"
	"sort"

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
)

// search is Davidson's method: it grows a subspace by preconditioned residuals.
type search struct {
	subspace
	count int
	// precondition divides each row by a matrix no larger than M + shift·I.
	precondition func(dense.Matrix)
	shift        float64
	random       *rand.Rand
	// starts counts the random vectors so far. They find no more ties than that.
	starts int
	// record is a correction to the precise pairs that the latest idle steps have not halved.
	record float64
	idle   int
}

// davidson returns the count lowest pairs, or false if applying M to budget vectors does not find them.
func (p Problem) davidson(count int, precondition func(dense.Matrix), shift float64, budget int) (Pairs, bool) {
	s := search{subspace: subspace{Problem: p}, count: count, precondition: precondition, shift: shift,
		random: rand.New(rand.NewPCG(1, 2))}
	defer s.release()
	if !s.start(max(count, 2) + 1) {
		return Pairs{}, false
	}
	for refreshes := 0; s.applied < budget; {
		precise, wanted := s.goal()
		watched := max(wanted, s.blind(wanted))
		if watched >= s.starts || watched > s.len() {
			if s.starts > max(wanted, 2*MaxTies, s.Dim()/32) || !s.start(max(3, s.starts/2)) {
				break
			}
			continue
		}
		if stale := s.stale(watched, 1e4); stale > 0 {
			s.update(0, stale)
		}
		z := s.corrections(precise, watched)
		if z.Rows > 0 {
			if s.len()+z.Rows > 4*watched+16 {
				s.restart(2*watched+4, watched)
			}
			if !s.extend(z) {
				break
			}
			continue
		}
		stale := s.stale(precise, 10)
		if stale == 0 || refreshes == 3 {
			// A Ritz value is wrong by its drift, so the small ones come from their commutators.
			small := max(precise, min(wanted, s.blind(wanted)))
			copy(s.values, s.Operator.Apply(s.images(0, small), s.vectors(0, small)))
			return sorted(s.values[:wanted], s.vectors(0, wanted)), true
		}
		s.update(0, stale)
		refreshes++
	}
	return Pairs{}, false
}

// start adds random vectors that a few steps of inverse iteration have drawn towards the lowest pairs.
func (s *search) start(count int) bool {
	s.starts += count
	z := dense.New(count, s.Exclude.Cols)
	for i := range z.Data {
		z.Data[i] = s.random.Float64() - 0.5
	}
	for range 3 {
		for k := range count {
			s.projectOut(z.Row(k))
			if !dense.Orthonormalize(z.Row(k), z.RowSlice(0, k), nil, 0) {
				return false
			}
		}
		s.precondition(z)
	}
	return s.extend(z)
}

// goal returns how many pairs are wanted, and how many of them in full precision.
func (s *search) goal() (precise, wanted int) {
	if s.count != Best {
		return s.count, s.count
	}
	precise = s.ties(s.values)
	if precise >= MaxTies {
		return MaxTies, MaxTies
	}
	// A rival this close may yet turn out to be a tie.
	if precise < s.len() && s.values[precise] < 1.01*s.values[0] {
		return precise + 1, precise + 1
	}
	return precise, precise + 1
}

// blind returns the number of values that are too near the shift for the
// preconditioner to tell apart. The lowest is sure only once all have
// converged, unless enough of them are known to be zero.
func (s *search) blind(wanted int) int {
	if sort.SearchFloat64s(s.values, s.Zero*s.Zero) >= max(wanted, MaxTies) {
		return 0
	}
	return sort.SearchFloat64s(s.values, 10*s.shift)
}

// beyondKernel returns the lowest Ritz value that is not zero, or +Inf.
func (s *search) beyondKernel() float64 {
	for _, v := range s.values {
		if v > s.Zero*s.Zero {
			return v
		}
	}
	return math.Inf(1)
}

// corrections returns the preconditioned residuals of the wanted pairs that have not converged.
func (s *search) corrections(precise, wanted int) dense.Matrix {
	residuals := s.images(0, wanted).Clone()
	for k := range wanted {
		vec.Axpy(residuals.Row(k), -s.values[k], s.vectors(k, k+1).Row(0))
		s.projectOut(residuals.Row(k))
	}
	z := residuals.Clone()
	s.precondition(z)
	open, largest := 0, 0.0
	for k := range wanted {
		v := z.Row(k)
		s.projectOut(v)
		tolerance := valueTolerance
		if k >= precise {
			tolerance = runnerUpTolerance
		}
		gain := math.Abs(vec.Dot(v, residuals.Row(k)))
		if vec.Norm(v) <= vectorTolerance || gain <= tolerance*s.values[k] {
			continue
		}
		if largest = max(largest, vec.Norm(v)); k >= precise {
			largest = math.Inf(1)
		}
		copy(z.Row(open), v)
		open++
	}
	// Rounding in a commutator can turn a vector by this much, so a correction that stays below it is final.
	if s.stagnant(largest) && largest <= check.Eps*math.Sqrt(s.Scale/s.beyondKernel()) {
		open = 0
	}
	return z.RowSlice(0, open)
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
