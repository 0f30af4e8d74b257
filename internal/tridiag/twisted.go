package tridiag

import (
	"math"

	"github.com/commutant/commutant/internal/vec"
)

// span is the range [lo, hi) outside which a vector is zero.
type span struct{ lo, hi int }

// twisted factors T − λ from the top and from the bottom. The two eliminations
// meet at the row where the eigenvector is largest, which leaves all of the
// near singularity in one pivot γ (Parlett and Dhillon).
type twisted struct {
	*normalized
	// down[i+1] and up[i] are the reciprocal pivots of row i, from the top and
	// from the bottom. down[0] and up[n] are zero.
	down, up []float64
	work     []float64
}

func newTwisted(t *normalized) *twisted {
	n := len(t.d)
	store := make([]float64, 3*n+2)
	return &twisted{t, store[:n+1], store[n+1 : 2*n+2], store[2*n+2:]}
}

// vector stores in x the unit eigenvector for the isolated eigenvalue near
// lambda. It returns a better eigenvalue and the vector's support.
func (f *twisted) vector(x []float64, lambda float64) (float64, span) {
	f.factor(lambda)
	r, gamma := f.twist(lambda)
	s := f.spread(x, r)
	clear(x[:s.lo])
	clear(x[s.hi:])
	lambda += gamma / f.refine(x, s, r, gamma)
	x = x[s.lo:s.hi]
	vec.Scale(x, 1/vec.Norm(x), x)
	return lambda, s
}

// awayFromZero moves a pivot off zero by less than a rounding error of T.
func awayFromZero(pivot float64) float64 {
	const least = eps / 8
	if math.Abs(pivot) < least {
		return least
	}
	return pivot
}

// factor runs both eliminations in one loop, so that their divisions overlap.
func (f *twisted) factor(lambda float64) {
	d := f.d
	n := len(d)
	above, below, down, up := f.e2[:n], f.e2[1:][:n], f.down[1:][:n], f.up[:n]
	var p, q float64
	for i := range d {
		j := n - 1 - i
		p = 1 / awayFromZero(d[i]-lambda-above[i]*p)
		q = 1 / awayFromZero(d[j]-lambda-below[j]*q)
		down[i], up[j] = p, q
	}
}

// twist returns the row whose pivot is least when the eliminations meet there.
func (f *twisted) twist(lambda float64) (r int, gamma float64) {
	n := len(f.d)
	above, below, down, up := f.e2[:n], f.e2[1:][:n], f.down[:n], f.up[1:][:n]
	// Magnitudes order as their bits do, and integers are selected without a branch.
	least := uint64(math.MaxUint64)
	for i, d := range f.d {
		if size := math.Float64bits(d-lambda-above[i]*down[i]-below[i]*up[i]) << 1; size < least {
			r, least = i, size
		}
	}
	return r, f.d[r] - lambda - above[r]*down[r] - below[r]*up[r]
}

// spread solves (T − λ)z = γ·e_r with z[r] = 1, outwards from r until z dies away.
func (f *twisted) spread(z []float64, r int) span {
	e, down, up := f.e[:len(z)], f.down[:len(z)], f.up[:len(z)]
	z[r] = 1
	lo, hi := r, r+1
	for v := 1.0; lo > 0; lo-- {
		next := -e[lo] * down[lo] * v
		if math.Abs(next)+math.Abs(e[lo]*v) < negligible {
			break
		}
		z[lo-1], v = next, next
	}
	for v := 1.0; hi < len(z); hi++ {
		next := -e[hi] * up[hi] * v
		if math.Abs(next)+math.Abs(e[hi]*v) < negligible {
			break
		}
		z[hi], v = next, next
	}
	return span{lo, hi}
}

// refine replaces z by γ(T − λ)⁻¹z and returns the old ‖z‖². This step of
// inverse iteration squares the error that an inexact λ leaves in z, as a new
// factorisation at the Rayleigh quotient would, but it needs no division.
func (f *twisted) refine(z []float64, s span, r int, gamma float64) float64 {
	e, down, up, y := f.e[:len(z)], f.down[:len(z)], f.up[:len(z)], f.work[:len(z)]
	var top, bottom float64
	for i := s.lo + 1; i <= r; i++ {
		v := z[i-1] - top
		y[i-1], top = gamma*down[i]*v, e[i]*down[i]*v
	}
	for i := s.hi - 1; i > r; i-- {
		v := z[i] - bottom
		y[i], bottom = gamma*up[i]*v, e[i]*up[i]*v
	}
	norm2 := 1 - top - bottom
	z[r] = norm2
	for i, v := r, norm2; i > s.lo; i-- {
		v = y[i-1] - e[i]*down[i]*v
		z[i-1] = v
	}
	for i, v := r+1, norm2; i < s.hi; i++ {
		v = y[i] - e[i]*up[i]*v
		z[i] = v
	}
	return norm2
}
