package tridiag

import (
	"math"

	"github.com/commutant/commutant/internal/kernel/vec"
)

// span is the range [lo, hi) outside which a vector is zero.
type span struct{ lo, hi int }

// twisted factors T − λ from the top and from the bottom. The two eliminations
// meet at the row where the eigenvector is largest, which leaves all of the
// near singularity in one pivot γ (Parlett and Dhillon).
type twisted struct {
	*normalized
	lambda float64
	// down[i+1] and up[i] are the reciprocal pivots of row i, from the top and
	// from the bottom. down[0] and up[n] are zero.
	down, up []float64
	work     []float64
}

// twistedPair is two factorisations that are made together. An elimination
// waits on its own divisions, so four in one loop cost little more than one.
type twistedPair [2]twisted

func newTwistedPair(t *normalized) *twistedPair {
	n := len(t.d) + 1
	store := make([]float64, 5*n)
	return &twistedPair{
		{normalized: t, down: store[:n], up: store[n : 2*n], work: store[4*n:]},
		{normalized: t, down: store[2*n : 3*n], up: store[3*n : 4*n], work: store[4*n:]},
	}
}

// factor factors T − λ and T − μ.
func (f *twistedPair) factor(lambda, mu float64) {
	f[0].lambda, f[1].lambda = lambda, mu
	d, n := f[0].d, len(f[0].d)
	e2 := f[0].e2[:n+1]
	down0, up0, down1, up1 := f[0].down[1:][:n], f[0].up[:n], f[1].down[1:][:n], f[1].up[:n]
	var p0, q0, p1, q1 float64
	for i := range d {
		j := n - 1 - i
		p0 = 1 / awayFromZero(d[i]-lambda-e2[i]*p0)
		p1 = 1 / awayFromZero(d[i]-mu-e2[i]*p1)
		q0 = 1 / awayFromZero(d[j]-lambda-e2[j+1]*q0)
		q1 = 1 / awayFromZero(d[j]-mu-e2[j+1]*q1)
		down0[i], down1[i], up0[j], up1[j] = p0, p1, q0, q1
	}
}

// awayFromZero moves a pivot off zero by less than a rounding error of T.
func awayFromZero(pivot float64) float64 {
	const least = eps / 8
	if pivot*pivot < least*least {
		return least
	}
	return pivot
}

// vector stores in x the unit eigenvector for the isolated eigenvalue near λ.
// It returns a better eigenvalue and the vector's support.
func (f *twisted) vector(x []float64) (float64, span) {
	r := f.twist()
	gamma := f.d[r] - f.lambda - f.e2[r]*f.down[r] - f.e2[r+1]*f.up[r+1]
	s := f.spread(x, r)
	clear(x[:s.lo])
	clear(x[s.hi:])
	norm2 := f.refine(x, s, r, gamma)
	x = x[s.lo:s.hi]
	vec.Scale(x, 1/vec.Norm(x), x)
	return f.lambda + gamma/norm2, s
}

// twist returns the row whose pivot γ is least when the eliminations meet there.
func (f *twisted) twist() (r int) {
	n, lambda := len(f.d), f.lambda
	above, below, down, up := f.e2[:n], f.e2[1:][:n], f.down[:n], f.up[1:][:n]
	// Magnitudes order as their bits do, and integers are selected without a branch.
	least := uint64(math.MaxUint64)
	for i, d := range f.d {
		if size := math.Float64bits(d-lambda-above[i]*down[i]-below[i]*up[i]) << 1; size < least {
			r, least = i, size
		}
	}
	return r
}

// spread solves (T − λ)z = γ·e_r with z[r] = 1, outwards from r until z dies away.
func (f *twisted) spread(z []float64, r int) span {
	e, down, up := f.e[:len(z)], f.down[:len(z)], f.up[:len(z)]
	z[r] = 1
	lo, hi := r, r+1
	for v := 1.0; lo > 0; lo-- {
		next := -e[lo] * down[lo] * v
		if next*next < negligible*negligible && math.Abs(e[lo]*v) < negligible {
			break
		}
		z[lo-1], v = next, next
	}
	for v := 1.0; hi < len(z); hi++ {
		next := -e[hi] * up[hi] * v
		if next*next < negligible*negligible && math.Abs(e[hi]*v) < negligible {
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
