package tridiag

import (
	"slices"
	"sync"

	"github.com/commutant/commutant/internal/kernel/parallel"
)

// bracket is an interval that holds eigenvalues low.below, …, high.below−1.
// Only counts of pivots narrow it. Laguerre's method chooses where to count,
// so its rounding errors can cost time but no digits.
type bracket struct {
	low, high sample
	guess     float64 // of a single eigenvalue
	step      float64 // Laguerre's step to guess, or 0 if guess is not from one
	settled   bool    // guess should be right to rounding, or to the slack
	rounds    int     // the rounds since it last lost an eigenvalue
	cuts      int     // its number of samples in this round
}

// patience is the number of rounds after which a single eigenvalue is left to bisection.
const patience = 12

func (b *bracket) size() int { return b.high.below - b.low.below }

func (b *bracket) guided() bool { return b.size() == 1 && b.rounds < patience }

// locate stores eigenvalues first, …, first+len(values)−1. With a slack above zero, it does
// not confirm by counting a single eigenvalue that Laguerre's method puts that near.
func (t *normalized) locate(values []float64, first int, slack float64) {
	k := len(values)
	size := max(freeShifts(), k/8, 1<<15/len(t.d))
	parallel.For((k+size-1)/size, func(task int) {
		t.narrow(values[task*size:min(k, (task+1)*size)], first+task*size, slack)
	})
	slices.Sort(values)
}

// narrowing is the storage of narrow, which at a small order is a tenth of that of the eigenvectors.
type narrowing struct {
	lanes      sturm
	open, next []bracket
	samples    []sample
}

var narrowings = sync.Pool{New: func() any { return new(narrowing) }}

// narrow is locate on one processor. Each round samples all open brackets at once.
func (t *normalized) narrow(values []float64, first int, slack float64) {
	k, work := len(values), narrowings.Get().(*narrowing)
	defer narrowings.Put(work)
	work.open, work.next, work.samples = slices.Grow(work.open, k), slices.Grow(work.next, k), slices.Grow(work.samples, 2*k+shifts)
	open, next, samples := append(work.open, bracket{low: sample{x: -1}, high: sample{x: 1, below: len(t.d)}}), work.next, work.samples
	keep := func(parent *bracket, low, high sample) {
		from, to := max(low.below-first, 0), min(high.below-first, k)
		if from >= to {
			return
		}
		b := bracket{low: low, high: high, guess: (low.x + high.x) / 2}
		if b.size() == parent.size() {
			b.rounds = parent.rounds + 1
		}
		switch width := high.x - low.x; {
		case parent.settled && width <= 1.5*eps:
			values[from] = min(max(parent.guess, low.x), high.x)
		case width <= eps/2:
			for j := from; j < to; j++ {
				values[j] = b.guess
			}
		default:
			if b.guided() {
				b.aim(float64(len(t.d)), parent.step, max(slack, eps/8))
			}
			if b.settled && slack > 0 {
				values[from] = b.guess
			} else {
				next = append(next, b)
			}
		}
	}
	for len(open) > 0 {
		samples = place(samples[:0], open, k)
		work.lanes.fill(t, samples)
		rest := samples
		for i := range open {
			b := &open[i]
			low := b.low
			for _, s := range rest[:b.cuts] {
				// Rounding can make counts fall where they should rise.
				s.below = min(max(s.below, low.below), b.high.below)
				keep(b, low, s)
				low = s
			}
			keep(b, low, b.high)
			rest = rest[b.cuts:]
		}
		open, next = next, open[:0]
	}
}

// aim takes Laguerre's step from the end that the eigenvalue dominates, if there is one.
func (b *bracket) aim(n, previous, tolerance float64) {
	from, direction := b.low, 1.0
	if b.high.g > 0 && (b.low.g >= 0 || b.high.h > b.low.h) {
		from, direction = b.high, -1
	}
	step := from.laguerre(n, direction)
	if direction*from.g < 0 && step < b.high.x-b.low.x+eps {
		b.guess, b.step = min(max(from.x+direction*step, b.low.x), b.high.x), step
		// Two steps tell the constant of the cubic convergence.
		rate := step / previous
		b.settled = step < 16*eps || step*rate*rate*rate < tolerance
	}
}

// place appends the ascending shifts at which to sample the brackets, of which
// at most k eigenvalues are wanted.
func place(samples []sample, open []bracket, k int) []sample {
	total, unguided := 0, 0
	for i := range open {
		b := &open[i]
		switch b.cuts = 1; {
		case b.settled:
			b.cuts = 2
		case b.rounds == 0 && b.size() <= 2*k: // Those that did not part in the last round may be a tight cluster.
			b.cuts = b.size()
		}
		if total += b.cuts; !b.guided() {
			unguided++
		}
	}
	spare := -total & (freeShifts() - 1) / max(unguided, 1)
	for i := range open {
		b, start := &open[i], len(samples)
		cut := func(x float64) {
			if b.low.x < x && x < b.high.x {
				samples = append(samples, sample{x: x})
			}
		}
		switch {
		case b.settled:
			cut(b.guess - eps/2)
			cut(b.guess + eps/2)
		case b.guided():
			cut(b.guess)
		default:
			parts := b.cuts + spare + 1
			for j := 1; j < parts; j++ {
				cut(b.low.x + (b.high.x-b.low.x)*float64(j)/float64(parts))
			}
		}
		b.cuts = len(samples) - start
	}
	return samples
}
