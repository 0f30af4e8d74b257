package eigen

import (
	"math"

	"github.com/commutant/commutant/internal/kernel/vec"
)

// negligible is the magnitude, beside a largest entry near 1, below which a number
// counts as zero. It is far below rounding, and its square is still normal.
const negligible = 0x1p-400

// reflect replaces x, the part of row j right of the diagonal, by the v of the
// reflection that takes it to a multiple of its first axis. With s = x₀/|x₀|,
//
//	v = (x + s·‖x‖·e₀)/(|x₀| + ‖x‖),  τ = 1 + |x₀|/‖x‖,  x·H = −s·‖x‖·e₀.
//
// τ is real, so H is Hermitian. An x that lies on the axis gets τ = 0.
func (r *reduction) reflect(j int) {
	var head [2]float64
	var tail float64
	for p := range r.b.count {
		x := r.b.row(p, j, j+1)
		head[p] = x[0]
		tail += vec.Dot(x[1:], x[1:])
	}
	size, s := math.Abs(head[0]), [2]float64{math.Copysign(1, head[0]), 0}
	if r.phase != nil {
		if size = math.Hypot(head[0], head[1]); size > negligible {
			s = [2]float64{head[0] / size, head[1] / size}
		}
	}
	norm, scale, turn := size, 0.0, 1.0
	if tail > negligible*negligible {
		norm = math.Sqrt(size*size + tail)
		r.tau[j], scale, turn = 1+size/norm, 1/(size+norm), -1
	}
	for p := range r.b.count {
		x := r.b.row(p, j, j+1)
		vec.Scale(x[1:], scale, x[1:])
		x[0] = s[p]
	}
	if r.phase == nil {
		r.e[j] = turn * s[0] * norm
	} else {
		r.e[j], r.phase[j] = norm, complex(turn*s[0], turn*s[1])
	}
}
