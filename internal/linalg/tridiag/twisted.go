package tridiag

import (
	"math"

	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/matrix/dense"
)

// lanes is the number of eigenvectors that are found side by side.
const lanes = 8

// twisted factors T − λ from the top and from the bottom, for one λ in each
// lane. The two eliminations meet at the row r where the eigenvector is
// largest, which leaves all of the near singularity in one pivot γ (Parlett and
// Dhillon). Then (T − λ)z = γ·e_r with z[r] = 1 needs only products.
//
// Each quantity is carried with its derivative in λ. That moves z to the
// Rayleigh quotient, which squares its error as a new factorisation would.
type twisted struct {
	*normalized
	laneState
	width int // the lanes that are stored
	// Each row of an elimination holds the reciprocal pivots p, and then p′/p.
	// Both have a zero row before their first and after their last.
	top, bottom []float64
	scratch     dense.Scratch
}

// laneState holds the numbers of each lane. The assembly knows its layout.
type laneState struct {
	shift   [lanes]float64 // λ
	twist   [lanes]float64 // r
	step    [lanes]float64 // from λ to the Rayleigh quotient
	squares [lanes]float64 // ‖(T − λ)z‖²
}

// newTwisted returns the workspace for k vectors. The caller releases its scratch.
func newTwisted(t *normalized, k int) *twisted {
	f := &twisted{normalized: t, width: lanes}
	if k <= 2 { // So few wait on their divisions in any case, and need less memory.
		f.width = k
	}
	f.scratch = dense.Borrow(2, (len(t.d)+2)*2*f.width)
	f.top, f.bottom = f.scratch.Row(0), f.scratch.Row(1)
	for _, side := range [][]float64{f.top, f.bottom} {
		clear(side[:2*f.width])
		clear(side[len(side)-2*f.width:])
	}
	return f
}

// row returns the two halves of row i of an elimination.
func (f *twisted) row(side []float64, i int) (p, slope []float64) {
	side = side[(i+1)*2*f.width:]
	return side[:f.width], side[f.width:][:f.width]
}

// solve stores a unit vector in each row of x, for the isolated eigenvalues
// near the shifts. It returns better eigenvalues, and the residuals.
func (f *twisted) solve(x dense.Matrix, shifts [lanes]float64) (values, residuals [lanes]float64) {
	f.shift = shifts
	f.factor()
	f.findTwist()
	for j := range f.width {
		r := int(f.twist[j])
		p, a := f.row(f.top, r-1)
		q, b := f.row(f.bottom, r+1)
		above, below := f.e2[r]*p[j], f.e2[r+1]*q[j]
		f.step[j] = (f.d[r] - f.shift[j] - above - below) / (1 + above*a[j] + below*b[j]) // γ/‖z‖²
		f.shift[j] += f.step[j]
	}
	f.spread()
	f.join()
	dense.Transpose(x, dense.Matrix{Rows: x.Cols, Cols: x.Rows, Stride: 2 * f.width, Data: f.top[2*f.width:]})
	for j := range x.Rows {
		scale := 1 / vec.Norm(x.Row(j))
		vec.Scale(x.Row(j), scale, x.Row(j))
		residuals[j] = scale * math.Sqrt(f.squares[j])
	}
	return f.shift, residuals
}

// factorGo makes both eliminations.
func (f *twisted) factorGo() {
	eliminate := func(side []float64, i, previous int, e2 float64) {
		p0, a0 := f.row(side, previous)
		p, a := f.row(side, i)
		d := f.d[i]
		for j, shift := range f.shift[:len(p)] {
			ratio := e2 * p0[j]
			inverse := invert(d - shift - ratio)
			p[j], a[j] = inverse, (1+ratio*a0[j])*inverse
		}
	}
	for i, n := 0, len(f.d); i < n; i++ {
		eliminate(f.top, i, i-1, f.e2[i])
		eliminate(f.bottom, n-1-i, n-i, f.e2[n-i])
	}
}

// findTwistGo finds the row whose pivot γ is least when the eliminations meet there.
func (f *twisted) findTwistGo() {
	var least [lanes]float64
	for i, d := range f.d {
		p, _ := f.row(f.top, i-1)
		q, _ := f.row(f.bottom, i+1)
		above, below := f.e2[i], f.e2[i+1]
		for j, shift := range f.shift[:len(p)] {
			if size := math.Abs(d - shift - above*p[j] - below*q[j]); i == 0 || size < least[j] {
				least[j], f.twist[j] = size, float64(i)
			}
		}
	}
}

// spreadGo replaces the pivots of each elimination by z + step·z′ on its own
// side of the twist, and by 1 elsewhere.
func (f *twisted) spreadGo() {
	// floor keeps a z that dies away from becoming subnormal.
	const floor = 0x1p-300
	sweep := func(side []float64, i, direction int, couplings []float64) {
		var z, slope [lanes]float64
		for range f.d {
			p, a := f.row(side, i)
			e := couplings[i]
			for j, r := range f.twist[:len(p)] {
				if direction*(i-int(r)) <= 0 {
					z[j], p[j] = 1, 1
					continue
				}
				z[j] = floor - e*p[j]*z[j]
				slope[j] = a[j]*z[j] - e*p[j]*slope[j]
				p[j] = z[j] + f.step[j]*slope[j]
			}
			i += direction
		}
	}
	sweep(f.top, len(f.d)-1, -1, f.e[1:])
	sweep(f.bottom, 0, 1, f.e)
}

// joinGo puts the two sides of z together in top, and measures its residual.
func (f *twisted) joinGo() {
	var sum, partial, previous [lanes]float64
	for i, d := range f.d {
		upper, _ := f.row(f.top, i)
		lower, _ := f.row(f.bottom, i)
		e := f.e[i]
		for j, shift := range f.shift[:len(upper)] {
			z := upper[j] * lower[j]
			if math.Abs(z) < negligible {
				z = 0
			}
			r := partial[j] + e*z
			sum[j] += r * r
			upper[j], partial[j], previous[j] = z, e*previous[j]+(d-shift)*z, z
		}
	}
	for j, r := range partial {
		f.squares[j] = sum[j] + r*r
	}
}
