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

	"github.com/commutant/commutant/internal/matrix/dense"
)

// Plan is an orthonormal basis, with the signs of its formula.
type Plan interface {
	// Forward sets dst[k] to the inner product of src with mode k.
	Forward(dst, src []float64)
	// Inverse sets dst to the sum of src[k] times mode k.
	Inverse(dst, src []float64)
}

// Modes returns the modes of a plan of length n, one in each row.
func Modes(plan Plan, n int) dense.Matrix {
	modes := dense.Identity(n)
	for k := range n {
		plan.Inverse(modes.Row(k), modes.Row(k))
	}
	return modes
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
