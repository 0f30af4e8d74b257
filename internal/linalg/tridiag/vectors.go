package tridiag

import (
	"math"

	"github.com/commutant/commutant/internal/kernel/parallel"
	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/matrix/dense"
)

// The tolerances hold for a normalized matrix.
const (
	// tight is the gap below which an eigenvalue does not single out its vector.
	tight = 0x1p-38
	// An iteration stops at goodResidual, and has failed if it ends above worstResidual.
	goodResidual  = 2 * eps
	worstResidual = 16 * eps
	// overlap is the largest inner product that two vectors may be left with.
	overlap = 4e-13
)

// basis holds eigenpairs while they are found.
//
// Unit vectors with residuals r and s, whose eigenvalues are g apart, have an
// inner product of at most (r + s)/g. So each vector is found on its own, its
// residual is measured, and it is orthogonalised only against the few
// neighbours for which that bound is too weak.
type basis struct {
	vectors   dense.Matrix
	values    []float64
	residuals []float64
	supports  []span // empty for a vector that is yet to be found
	worst     float64
}

// vectors finds the eigenvectors for the ascending values, which it improves.
// It reports whether every residual is small.
func (t *normalized) vectors(vectors dense.Matrix, values []float64) bool {
	k, n := len(values), len(t.d)
	b := basis{vectors: vectors, values: values, residuals: make([]float64, k), supports: make([]span, k)}
	tied := make([]bool, k)
	for j := 1; j < k; j++ {
		if values[j]-values[j-1] < tight {
			tied[j-1], tied[j] = true, true
		}
	}
	// A task is long enough to pay for its workspace and for waking a processor.
	size := 2 * max(1<<12/n, min(k/8, 32), 1)
	parallel.For((k+size-1)/size, func(task int) {
		f := newTwistedPair(t)
		for j := task * size; j < min(k, (task+1)*size); j += 2 {
			b.findIsolated(j, f, tied[j:min(k, j+2)])
		}
	})
	var f *filter
	for j := range k {
		if b.supports[j] != (span{}) {
			b.orthogonalize(j)
		} else {
			if f == nil {
				f = newFilter(t)
			}
			if !b.findTied(j, f) {
				return false
			}
		}
		b.worst = max(b.worst, b.residuals[j])
	}
	return true
}

// findIsolated finds one or two vectors, from first on, by Rayleigh quotient
// iteration; one step is usual. It leaves empty the support of a vector that
// is tied or does not converge.
func (b *basis) findIsolated(first int, f *twistedPair, tied []bool) {
	const tries = 3
	var shifts [2]float64
	var open [2]bool
	for i := range tied {
		shifts[i], open[i] = b.values[first+i], !tied[i]
	}
	for try := 1; try <= tries && (open[0] || open[1]); try++ {
		f.factor(shifts[0], shifts[1])
		for i := range f {
			if !open[i] {
				continue
			}
			j := first + i
			x := b.vectors.Row(j)
			lambda, s := f[i].vector(x)
			shifts[i], open[i] = lambda, math.Abs(lambda-b.values[j]) < tight/4
			if r := f[i].residual(x, s, lambda); open[i] && (r <= goodResidual || try == tries && r <= worstResidual) {
				b.values[j], b.residuals[j], b.supports[j], open[i] = lambda, r, s, false
			}
		}
	}
}

// orthogonalize removes from vector j its parts along the earlier vectors that
// its residual does not keep it apart from.
func (b *basis) orthogonalize(j int) {
	x, s := b.vectors.Row(j), &b.supports[j]
	// A computed residual is itself uncertain by a fraction of ε.
	window := (b.residuals[j] + b.worst + eps/4) / overlap
	var removed float64
	for i := j - 1; i >= 0 && b.values[j]-b.values[i] < window; i-- {
		u, other := b.vectors.Row(i), b.supports[i]
		lo, hi := max(s.lo, other.lo), min(s.hi, other.hi)
		if lo >= hi {
			continue
		}
		if c := vec.Dot(x[lo:hi], u[lo:hi]); math.Abs(c) > eps {
			vec.Axpy(x[other.lo:other.hi], -c, u[other.lo:other.hi])
			*s = span{min(s.lo, other.lo), max(s.hi, other.hi)}
			removed += c * c
		}
	}
	if removed > eps {
		vec.Scale(x, 1/vec.Norm(x), x)
	}
}

// clustered reports whether the ascending values hold a tie, or so many close
// pairs that orthogonalising them would cost more than divide and conquer.
func clustered(values []float64) bool {
	n, pairs, i := len(values), 0.0, 0
	for j := 1; j < n; j++ {
		if values[j]-values[j-1] < tight {
			return true
		}
		for values[j]-values[i] > 2*eps/overlap {
			i++
		}
		pairs += float64(j - i)
	}
	return pairs > float64(n)*float64(32+n/32)
}
