package transforms

import (
	"slices"
	"sync"

	"github.com/commutant/commutant/internal/kernel/isa"
	"github.com/commutant/commutant/internal/kernel/parallel"
	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/matrix/dense"
	"github.com/commutant/commutant/transforms/internal/classical"
)

// stored is a frame with one mode in each row.
type stored dense.Matrix

func (s stored) rows() dense.Matrix { return dense.Matrix(s) }

func (s stored) analyze(dst, work []float64) {
	for k := range dst {
		dst[k] = vec.Dot(s.rows().Row(k), work)
	}
}

func (s stored) synthesize(dst, work []float64) {
	clear(dst)
	for k, c := range work[:s.Rows] {
		vec.Axpy(dst, c, s.rows().Row(k))
	}
}

func (s stored) analyzeRows(dst, src dense.Matrix) {
	dense.Mul(dst, 1, src, dense.N, s.rows(), dense.T, 0)
}

func (s stored) synthesizeRows(dst, src dense.Matrix) {
	dense.Mul(dst, 1, src, dense.N, s.rows(), dense.N, 0)
}

func (s stored) pick(order []int) frame {
	picked := dense.New(len(order), s.Cols)
	for k, from := range order {
		copy(picked.Row(k), s.rows().Row(from))
	}
	return stored(picked)
}

// planned is a frame of some modes of a basis that a fast algorithm applies.
type planned struct {
	family family
	// The plan has count modes of length size. Its slices start at the same place, or do not overlap.
	size, count int
	plan        classical.Plan
	order       []int // nil for all modes in their own order
	// matrix returns the modes of a plan so short that a product applies it faster to many rows. Otherwise it is nil.
	matrix func() stored
}

// multiplies reports whether a matrix product beats the fast algorithm on many rows.
func (p planned) multiplies() bool {
	limit := [...]int{isa.Portable: 8, isa.NEON: 24, isa.AVX2: 48, isa.AVX512: 48}[isa.Active]
	if p.size%2 == 1 || p.family == sine || p.family == haar || p.family == kroneckerProduct {
		limit *= 2 // These algorithms are the slower ones.
	}
	return p.size <= limit && p.family != coordinates
}

func newPlanned(f family, size, count int, plan classical.Plan) planned {
	return planned{family: f, size: size, count: count, plan: plan}.withMatrix()
}

func (p planned) withMatrix() planned {
	if p.multiplies() {
		p.matrix = sync.OnceValue(func() stored { return stored(p.rows()) })
	}
	return p
}

func (p planned) analyze(dst, work []float64) { p.analyzeInto(dst, work, work) }

// analyzeInto is analyze for a signal that may lie apart from work.
func (p planned) analyzeInto(dst, signal, work []float64) {
	if p.order == nil {
		p.plan.Forward(dst, signal)
		return
	}
	p.plan.Forward(work[:p.count], signal)
	for k, from := range p.order {
		dst[k] = work[from]
	}
}

func (p planned) synthesize(dst, work []float64) {
	if p.order == nil {
		p.plan.Inverse(dst, work[:p.count])
		return
	}
	clear(dst)
	for k, to := range p.order {
		dst[to] = work[k]
	}
	p.plan.Inverse(dst, dst[:p.count])
}

func (p planned) analyzeRows(dst, src dense.Matrix) {
	if p.matrix != nil {
		p.matrix().analyzeRows(dst, src)
		return
	}
	parallel.Ranges(src.Rows, 8*p.size, func(lo, hi int) {
		var work dense.Scratch
		if p.order != nil {
			work = dense.Borrow(1, p.count)
			defer work.Release()
		}
		for i := lo; i < hi; i++ {
			p.analyzeInto(dst.Row(i), src.Row(i), work.Data)
		}
	})
}

func (p planned) synthesizeRows(dst, src dense.Matrix) {
	if p.matrix != nil {
		p.matrix().synthesizeRows(dst, src)
		return
	}
	parallel.Ranges(src.Rows, 8*p.size, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			p.synthesize(dst.Row(i), src.Row(i))
		}
	})
}

func (p planned) pick(order []int) frame {
	picked := slices.Clone(order)
	if p.order != nil {
		for k, from := range order {
			picked[k] = p.order[from]
		}
	}
	p.order = picked
	return p.withMatrix()
}

func (p planned) rows() dense.Matrix {
	order := p.order
	if order == nil {
		order = firstIndices(p.count)
	}
	m := dense.New(len(order), p.size)
	parallel.Ranges(m.Rows, 32*p.size, func(lo, hi int) {
		for k := lo; k < hi; k++ {
			m.Set(k, order[k], 1)
			p.plan.Inverse(m.Row(k), m.Row(k)[:p.count])
		}
	})
	return m
}
