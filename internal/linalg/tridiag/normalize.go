package tridiag

import (
	"math"

	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/matrix/check"
)

// normalized is a matrix whose spectrum is moved and scaled to lie in [−1, 1],
// so that every tolerance is a constant and no square overflows. The original
// is unit·(centre·I + radius·this).
type normalized struct {
	d []float64
	// e[i] couples i−1 with i. It has a zero at each end, so that the first and
	// last rows need no code of their own.
	e                    []float64
	e2                   []float64 // the squares of e
	unit, centre, radius float64
}

// negligible is the size below which an entry of a scaled matrix or of a unit
// vector is taken as zero. That keeps subnormal numbers, which are slow on many
// processors, out of the products.
const negligible = eps * eps

func normalize(d, e []float64) *normalized {
	n := len(d)
	store := make([]float64, 3*n+2)
	t := &normalized{d: store[:n], e: store[n : 2*n+1], e2: store[2*n+1:]}
	t.unit = scaleDown(t.d, t.e[1:n], d, e)

	low, high := math.Inf(1), math.Inf(-1)
	for _, v := range t.d {
		low, high = min(low, v), max(high, v)
	}
	t.centre = (low + high) / 2
	var reach float64
	for i := range t.d {
		t.d[i] -= t.centre
		reach = max(reach, math.Abs(t.d[i])+math.Abs(t.e[i])+math.Abs(t.e[i+1]))
	}
	if reach == 0 {
		return t
	}
	t.radius = 2 * powerOfTwo(reach)
	vec.Scale(t.d, 1/t.radius, t.d)
	vec.Scale(t.e, 1/t.radius, t.e)
	for i, v := range t.e {
		t.e2[i] = v * v
	}
	return t
}

// restore turns eigenvalues of t into those of the original.
func (t *normalized) restore(values []float64) error {
	for i, v := range values {
		values[i] = t.centre + t.radius*v
	}
	return scaleUp(values, t.unit)
}

// scaleDown copies d and e, divided by the power of two that brings their
// largest entry into [1, 2), and returns that power.
func scaleDown(dstD, dstE, d, e []float64) (unit float64) {
	unit = powerOfTwo(max(vec.MaxAbs(d), vec.MaxAbs(e)))
	scale := func(dst, src []float64) {
		for i, v := range src {
			if dst[i] = v / unit; math.Abs(dst[i]) < negligible {
				dst[i] = 0
			}
		}
	}
	scale(dstD, d)
	scale(dstE, e[:len(dstE)])
	return unit
}

// scaleUp undoes scaleDown on eigenvalues.
func scaleUp(values []float64, unit float64) error {
	vec.Scale(values, unit, values)
	if !check.IsFinite(vec.MaxAbs(values)) {
		return errOverflow
	}
	return nil
}

// powerOfTwo returns the largest power of two that is at most x, for x > 0,
// and 1/2 for x = 0.
func powerOfTwo(x float64) float64 {
	_, exp := math.Frexp(x)
	return math.Ldexp(1, exp-1)
}

// residual returns ‖(T − λ)x‖.
func (t *normalized) residual(x []float64, lambda float64) float64 {
	d, e := t.d, t.e[1:]
	sum, left, last := 0.0, 0.0, len(x)-1
	for i, v := range x[:last] {
		r := (d[i]-lambda)*v + left + e[i]*x[i+1]
		sum += r * r
		left = e[i] * v
	}
	r := (d[last]-lambda)*x[last] + left
	return math.Sqrt(sum + r*r)
}
