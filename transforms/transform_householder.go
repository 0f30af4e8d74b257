package transforms

import (
	"math"
	"slices"

	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/matrix/dense"
)

// householder is the plan of the basis H₀·H₁⋯H_{k−1}·S, for the reflections
// H_j = I − 2·v_j·v_jᵀ, and a diagonal S that negates some of the first k modes.
type householder struct {
	// Row j of normals is the unit vector v_j, whose first j entries are zero.
	normals dense.Matrix
	negated []bool
}

// completed returns the frame of k orthonormal rows, followed by n−k modes that
// span the rest. It takes O(n·k) to store and to apply.
//
// The reflections of a QR factorisation of orthonormal columns U are the columns
// of L in U − S = L·R, where each sign makes its pivot at least 1 (Ballard and others).
func completed(leading dense.Matrix) frame {
	k, n := leading.Rows, leading.Cols
	u, negated := dense.Transposed(leading), make([]bool, k)
	for j := range k {
		pivot := u.Row(j)[j:]
		// Rounding must not choose the sign at a zero, or a complex mode u and i·u could get different ones.
		sign := math.Copysign(1, pivot[0]+1e-9)
		negated[j] = sign > 0
		pivot[0] += sign
		for i := j + 1; i < k; i++ {
			row := u.Row(i)[j:]
			row[0] /= pivot[0]
			vec.Axpy(row[1:], -row[0], pivot[1:])
		}
	}
	dense.SolveUpper(u.RowSlice(0, k), dense.T, u.RowSlice(k, n))
	normals := dense.Transposed(u)
	for j := range k {
		v := normals.Row(j)
		clear(v[:j])
		v[j] = 1
		vec.Scale(v, 1/vec.Norm(v), v)
	}
	return householder{normals, negated}.frame()
}

func (h householder) frame() planned {
	return planned{family: householderProduct, size: h.normals.Cols, count: h.normals.Cols, plan: h}
}

func (h householder) Forward(dst, src []float64) {
	copy(dst, src)
	for j := range h.negated {
		h.reflect(dst, j)
		h.negate(dst, j)
	}
}

func (h householder) Inverse(dst, src []float64) {
	copy(dst, src)
	for j := range slices.Backward(h.negated) {
		h.negate(dst, j)
		h.reflect(dst, j)
	}
}

func (h householder) reflect(x []float64, j int) {
	v := h.normals.Row(j)[j:]
	vec.Axpy(x[j:], -2*vec.Dot(v, x[j:]), v)
}

func (h householder) negate(x []float64, j int) {
	if h.negated[j] {
		x[j] = -x[j]
	}
}
