package tridiag

import (
	"math"
	"slices"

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
	found     []bool
	worst     float64 // the largest residual so far
}

// vectors finds the eigenvectors for the ascending values, which it improves.
// It reports whether every residual is small.
func (t *normalized) vectors(vectors dense.Matrix, values []float64) bool {
	k, n := len(values), len(t.d)
	b := basis{vectors: vectors, values: values, residuals: make([]float64, k), found: make([]bool, k)}
	tied := make([]bool, k)
	for j := 1; j < k; j++ {
		if values[j]-values[j-1] < tight {
			tied[j-1], tied[j] = true, true
		}
	}
	// A task is long enough to pay for its workspace and for waking a processor.
	size := lanes * max(1<<11/n, min(k/32, 8), 1)
	parallel.For((k+size-1)/size, func(task int) {
		end := min(k, (task+1)*size)
		f := newTwisted(t, end-task*size)
		defer f.release()
		for j := task * size; j < end; j += lanes {
			b.findIsolated(j, f, tied[j:min(k, j+lanes)])
		}
	})
	apart := b.screen()
	var f *filter
	for j := range k {
		if !b.found[j] {
			if f == nil {
				f = newFilter(t)
			}
			if !b.findTied(j, f) {
				return false
			}
		} else if !apart[j] {
			b.orthogonalize(j)
		}
		b.worst = max(b.worst, b.residuals[j])
	}
	return true
}

// findIsolated finds up to lanes vectors, from first on, by Rayleigh quotient
// iteration; one step is usual. It leaves those that are tied or do not converge.
func (b *basis) findIsolated(first int, f *twisted, tied []bool) {
	const tries = 3
	var shifts [lanes]float64
	var open [lanes]bool
	for i := range tied {
		shifts[i], open[i] = b.values[first+i], !tied[i]
	}
	for try := 1; try <= tries && open != [lanes]bool{}; try++ {
		// A lane that is done keeps its shift, and so gives the same vector again.
		values, residuals := f.solve(b.vectors.RowSlice(first, first+len(tied)), shifts)
		for i, r := range residuals {
			switch j := first + i; {
			case !open[i]:
			case !(math.Abs(values[i]-b.values[j]) < tight/4):
				open[i] = false
			case r <= goodResidual || try == tries && r <= worstResidual:
				b.values[j], b.residuals[j], b.found[j], open[i] = values[i], r, true, false
			default:
				shifts[i] = values[i]
			}
		}
	}
}

// nearest returns the first vector that the residuals do not keep apart from
// vector j, if none before j is above worst.
func (b *basis) nearest(j int, worst float64) int {
	// A computed residual is itself uncertain by a fraction of ε.
	window := (b.residuals[j] + worst + eps/4) / overlap
	i := j
	for i > 0 && b.values[j]-b.values[i-1] < window {
		i--
	}
	return i
}

// screen reports which vectors are already orthogonal to the earlier ones, as
// most are. Unlike orthogonalize, it can run on all processors.
func (b *basis) screen() (apart []bool) {
	apart = make([]bool, len(b.values))
	known := slices.Index(b.found, false)
	if known < 0 {
		known = len(apart)
	}
	worst := vec.MaxAbs(b.residuals)
	parallel.Ranges(known, b.vectors.Cols/2, func(lo, hi int) {
		var dots [4]float64
		for j := lo; j < hi; j++ {
			apart[j] = true
			for first, end := b.nearest(j, worst), j; end > first && apart[j]; end -= len(dots) {
				i := max(first, end-len(dots))
				vec.DotRows(dots[:end-i], b.vectors.RowSlice(i, end).Data, b.vectors.Stride, b.vectors.Row(j))
				apart[j] = vec.MaxAbs(dots[:end-i]) < overlap/8
			}
		}
	})
	return apart
}

// orthogonalize removes from vector j its parts along the earlier vectors that
// its residual does not keep it apart from.
func (b *basis) orthogonalize(j int) {
	x := b.vectors.Row(j)
	var removed float64
	for first, i := b.nearest(j, b.worst), j-1; i >= first; i-- {
		u := b.vectors.Row(i)
		if c := vec.Dot(x, u); math.Abs(c) > eps {
			vec.Axpy(x, -c, u)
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
