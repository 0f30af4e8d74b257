package tridiag

import (
	"math"
	"math/rand/v2"

	"github.com/commutant/commutant/internal/vec"
)

// width is the half-width η of a filter's peak.
const width = eps

// filter applies η²/((T − λ)² + η²), which is η·Im (T − λ − iη)⁻¹.
//
// Inverse iteration with a real shift can magnify one vector of a cluster
// without bound, and removing that vector then leaves only rounding errors.
// The complex shift magnifies all that agree to rounding about equally.
type filter struct {
	*normalized
	rows []eliminated
	work []complex128
}

// eliminated is one step of Gaussian elimination with partial pivoting.
type eliminated struct {
	inverse, next complex128 // the reciprocal of U's diagonal, and the entry after it
	multiplier    complex128
	swapped       bool
}

func newFilter(t *normalized) *filter {
	return &filter{t, make([]eliminated, len(t.d)), make([]complex128, len(t.d))}
}

func (f *filter) factor(lambda float64) {
	n := len(f.d)
	pivot, next := complex(f.d[0]-lambda, -width), complex(f.e[1], 0)
	for i := range n - 1 {
		below, diagonal, after := complex(f.e[i+1], 0), complex(f.d[i+1]-lambda, -width), complex(f.e[i+2], 0)
		if math.Abs(real(pivot))+math.Abs(imag(pivot)) >= math.Abs(f.e[i+1]) {
			inverse := 1 / pivot
			m := below * inverse
			f.rows[i] = eliminated{inverse, next, m, false}
			pivot, next = diagonal-m*next, after
		} else {
			inverse := complex(1/f.e[i+1], 0)
			m := pivot * inverse
			f.rows[i] = eliminated{inverse, diagonal, m, true}
			pivot, next = next-m*diagonal, -m*after
		}
	}
	f.rows[n-1] = eliminated{inverse: 1 / pivot}
}

// apply filters x in place and gives it unit length.
func (f *filter) apply(x []float64) {
	n, y := len(x), f.work
	carry := complex(x[0], 0)
	for i, row := range f.rows[:n-1] {
		fresh := complex(x[i+1], 0)
		if row.swapped {
			carry, fresh = fresh, carry
		}
		y[i], carry = carry, fresh-row.multiplier*carry
	}
	y[n-1] = carry
	var v1, v2 complex128
	for i := n - 1; i >= 0; i-- {
		row := &f.rows[i]
		v := y[i] - row.next*v1
		if row.swapped {
			v -= complex(f.e[i+2], 0) * v2
		}
		v1, v2 = v*row.inverse, v1
		x[i] = imag(v1)
	}
	vec.Scale(x, 1/vec.Norm(x), x)
	for i, v := range x {
		if math.Abs(v) < negligible {
			x[i] = 0
		}
	}
}

// findTied finds vector j by filtering a random vector that is kept orthogonal
// to the earlier ones. It reports whether the residual became small.
func (b *basis) findTied(j int, f *filter) bool {
	const steps = 12
	x := b.vectors.Row(j)
	random := rand.New(rand.NewPCG(1, uint64(j)))
	for i := range x {
		x[i] = random.NormFloat64()
	}
	b.supports[j], b.residuals[j] = span{0, len(x)}, worstResidual
	// Aiming low favours the lowest direction that is still free, so that none is
	// left over for a later vector whose eigenvalue is far from it.
	f.factor(b.values[j] - width)
	var r float64
	for step := range steps {
		f.apply(x)
		b.orthogonalize(j)
		if r = f.residual(x, b.supports[j], b.values[j]); step > 0 && r <= goodResidual {
			break
		}
	}
	// A second pass removes what cancellation in the first has left.
	b.orthogonalize(j)
	b.residuals[j] = r
	return r <= worstResidual
}
