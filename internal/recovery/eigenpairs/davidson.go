package eigenpairs

import (
	"math"
	"math/rand/v2"
	"slices"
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
	by     *preconditioner
	count  int
	random *rand.Rand
	// lenient settles for values that are right to a small share of Zero.
	lenient bool
	// starts counts the random vectors so far. They find no more ties than that.
	starts int
	// crowded says that the latest run met more values than it can hold below the shift.
	crowded bool
	// misled says that the latest starts lay in the kernel of the preconditioner, and far from that of M.
	misled bool
	// record is a correction to the precise pairs that the latest idle steps have not halved.
	record float64
	idle   int
	// midway is the lowest value as it was in the middle of the latest run.
	midway float64
}

func newSearch(p Problem, count int) *search {
	return &search{subspace: subspace{Problem: p}, count: count, random: rand.New(rand.NewPCG(1, 2))}
}

// run returns the lowest pairs, or false if applying M to budget more vectors does not find them.
func (s *search) run(p *preconditioner, budget int) (Pairs, bool) {
	// A preconditioner that sees better than those before it may draw out pairs that they missed.
	if fresh := s.by == nil || p != s.by && p.below == 0; fresh {
		s.by, s.starts = p, 0
		if !s.start(max(s.count, 2)+1) && s.len() == 0 {
			return Pairs{}, false
		}
		if s.misled && CheckDense(s.Exclude.Cols) == nil {
			s.midway = math.Inf(1)
			return Pairs{}, false
		}
	}
	s.by, s.record, s.crowded = p, 0, false
	for refreshes, end := 0, s.applied+budget; s.applied < end && s.Context.Err() == nil; {
		if s.applied <= end-budget/2 {
			s.midway = s.values[0]
		}
		precise, wanted := s.goal()
		watched := max(wanted, s.blind(wanted))
		if watched >= s.starts || watched > s.len() {
			before := s.applied
			if s.crowded = s.starts > max(wanted, 2*MaxTies, s.Dim()/32) || !s.start(max(3, s.starts/2)); s.crowded {
				break
			}
			end += s.applied - before
			continue
		}
		if stale := s.stale(watched, 1e4); stale > 0 {
			s.update(0, stale)
		}
		z := s.open(precise, watched)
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
			return s.measured(max(precise, min(wanted, s.blind(wanted))), wanted), true
		}
		s.update(0, stale)
		refreshes++
	}
	return Pairs{}, false
}

// start adds random vectors that a few steps of inverse iteration have drawn towards the lowest pairs.
func (s *search) start(count int) bool {
	s.starts += count
	z := s.work(count)
	for k := range count {
		row := z.Row(k)
		for i := range row {
			row[i] = s.random.Float64() - 0.5
		}
	}
	for range 3 {
		for k := range count {
			s.projectOut(z.Row(k))
			if !dense.Orthonormalize(z.Row(k), z.RowSlice(0, k), nil, 0) {
				return false
			}
		}
		s.by.solve(z)
	}
	inKernel := vec.Norm(z.Row(count-1))*s.by.shift > 0.5
	if !s.extend(z) {
		return false
	}
	s.misled = inKernel && s.values[min(count, s.len())-1] > 1e4*max(s.by.shift, s.shift(0))
	return true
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
	return sort.SearchFloat64s(s.values, 10*s.by.shift)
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
