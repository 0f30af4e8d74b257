// Package classical applies the classical orthonormal bases of every length in
// O(n log n) time or less, and with O(n) storage.
//
// Plans are safe for concurrent use and allocate nothing in steady state. In
// every call dst and src have the plan's length, and are either the same slice
// or do not overlap. A length is at least 1.
package classical

import (
	"fmt"
	"math"
	"sync"
)

// Plan is an orthonormal basis. Each mode follows the library's rule of signs:
// its first entry above a thousandth of its largest, in magnitude, is positive.
// That agrees with the usual formulas up to length 1000. Beyond, it negates
// some modes that start very small.
type Plan interface {
	// Forward sets dst[k] to the inner product of src with mode k.
	Forward(dst, src []float64)
	// Inverse sets dst to the sum of src[k] times mode k.
	Inverse(dst, src []float64)
}

// significant is the share of a mode's largest entry above which an entry can fix its sign.
const significant = 1e-3

// signed is a plan with some of its modes negated.
type signed struct {
	plan    Plan
	negated []int
}

func (s signed) Forward(dst, src []float64) {
	s.plan.Forward(dst, src)
	s.negate(dst)
}

func (s signed) Inverse(dst, src []float64) {
	checkLengths(len(dst), dst, src)
	copy(dst, src)
	s.negate(dst)
	s.plan.Inverse(dst, dst)
}

func (s signed) negate(x []float64) {
	for _, k := range s.negated {
		x[k] = -x[k]
	}
}

// withSigns applies the rule of signs to a basis of sinusoids, whose mode k has
// entries wave(k, i) of amplitude 1. Only the highest frequencies start small
// and alternate, so only they can break the rule.
func withSigns(p Plan, n int, wave func(k, i int64) float64) Plan {
	var negated []int
	for k := n - int(significant*float64(n)); k < n; k++ {
		var v float64
		for i := 0; math.Abs(v) <= significant; i++ {
			v = wave(int64(k), int64(i))
		}
		if v < 0 {
			negated = append(negated, k)
		}
	}
	if negated == nil {
		return p
	}
	return signed{p, negated}
}

func checkLengths[T float64 | complex128](n int, dst, src []T) {
	if len(dst) != n || len(src) != n {
		panic(fmt.Sprintf("commutant: slices of length %d and %d given to a transform of length %d", len(dst), len(src), n))
	}
}

// buffers lends slices of one length, whose contents are arbitrary.
type buffers[T float64 | complex128] struct{ pool sync.Pool }

func newBuffers[T float64 | complex128](n int) *buffers[T] {
	return &buffers[T]{sync.Pool{New: func() any {
		s := make([]T, n)
		return &s
	}}}
}

func (b *buffers[T]) get() *[]T  { return b.pool.Get().(*[]T) }
func (b *buffers[T]) put(s *[]T) { b.pool.Put(s) }

// turn returns exp(−2πik/n) for k ≥ 0. The angle is reduced in integers, so the
// result is right to rounding however large k is.
func turn(k, n int64) complex128 {
	k %= n
	quarter := (8*k + n) / (2 * n)
	sin, cos := math.Sincos(math.Pi / 2 * (float64(4*k-quarter*n) / float64(n)))
	switch quarter {
	case 1:
		return complex(-sin, -cos)
	case 2:
		return complex(-cos, sin)
	case 3:
		return complex(sin, cos)
	}
	return complex(cos, -sin)
}

// times returns a·z in two multiplications.
func times(a float64, z complex128) complex128 { return complex(a*real(z), a*imag(z)) }

// timesMinusI returns −i·z.
func timesMinusI(z complex128) complex128 { return complex(imag(z), -real(z)) }
