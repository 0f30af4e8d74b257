package tridiag

import (
	"math"
	"slices"

	"github.com/commutant/commutant/internal/matrix/dense"
)

// maxSweeps bounds the QL sweeps spent on one eigenvalue. Two or three are usual.
const maxSweeps = 60

// rootFreeQL stores the eigenvalues in d, ascending. It is the QL iteration in
// the form of Pal, Walker and Kahan, which needs only the squared couplings.
func (t *normalized) rootFreeQL(d []float64) error {
	const converged = eps * eps / 16
	copy(d, t.d)
	e2 := slices.Clone(t.e2[1:])
	for lo := range d {
		for sweep := 0; e2[lo] > converged; sweep++ {
			if sweep == maxSweeps {
				return errValues
			}
			hi := lo + 1
			for e2[hi] > converged {
				hi++
			}
			rootFreeSweep(d[lo:hi+1], e2[lo:hi+1], wilkinsonShift(d[lo], d[lo+1], e2[lo]))
		}
	}
	slices.Sort(d)
	return nil
}

// wilkinsonShift returns the eigenvalue nearer to a of the 2×2 matrix with
// diagonal a, b and squared coupling e2 > 0.
func wilkinsonShift(a, b, e2 float64) float64 {
	h := (b - a) / 2
	return a - e2/(h+math.Copysign(math.Sqrt(h*h+e2), h))
}

// rootFreeSweep makes one shifted QL step on an unreduced block. The last entry
// of e2 lies outside the block and becomes zero.
func rootFreeSweep(d, e2 []float64, shift float64) {
	// Below this, the square of a pivot is zero for every purpose, and the
	// products of the general step would underflow.
	const vanishing = 1e-100
	e2 = e2[:len(d)]
	gamma := d[len(d)-1] - shift
	p := gamma * gamma
	cos2, sin2 := 1.0, 0.0
	for i := len(d) - 2; i >= 0; i-- {
		b, previous := e2[i], gamma
		r := p + b
		e2[i+1] = sin2 * r
		// The next p is γ²/cos², written so that it waits for one division, not two.
		top := p*(d[i]-shift) - b*previous
		next := top * top / (r * p)
		if p < vanishing {
			next = cos2 * b
		}
		inverse := 1 / r
		cos2, sin2, gamma = p*inverse, b*inverse, top*inverse
		d[i+1] = previous + (d[i] - gamma)
		p = next
	}
	e2[0], d[0] = sin2*p, shift+gamma
}

// rotateToDiagonal diagonalises a small scaled matrix by implicit QL steps. It
// leaves the eigenvalues in d, in no order, and applies the rotations to the
// rows of vectors. e is as long as d and is destroyed.
func rotateToDiagonal(vectors dense.Matrix, d, e []float64) error {
	coupled := func(i int) bool {
		return math.Abs(e[i]) > eps/4*(math.Abs(d[i])+math.Abs(d[i+1]))+negligible
	}
	for lo := range len(d) - 1 {
		for sweep := 0; coupled(lo); sweep++ {
			if sweep == maxSweeps {
				return errVectors
			}
			hi := lo + 1
			for hi < len(d)-1 && coupled(hi) {
				hi++
			}
			g := d[hi] - wilkinsonShift(d[lo], d[lo+1], e[lo]*e[lo])
			c, s, p := 1.0, 1.0, 0.0
			for i := hi - 1; i >= lo; i-- {
				bulge, b := s*e[i], c*e[i]
				c, s, e[i+1] = givens(g, bulge)
				g = d[i+1] - p
				r := (d[i]-g)*s + 2*c*b
				p = s * r
				d[i+1] = g + p
				g = c*r - b
				rotate(vectors.Row(i), vectors.Row(i+1), c, s)
			}
			d[lo] -= p
			e[lo], e[hi] = g, 0
		}
	}
	return nil
}

// givens returns c, s and r with (x, y) = r·(c, s) and c² + s² = 1.
func givens(x, y float64) (c, s, r float64) {
	if r = math.Sqrt(x*x + y*y); r < 1e-140 {
		return 1, 0, x
	}
	return x / r, y / r, r
}

// rotate replaces x and y by c·x − s·y and s·x + c·y.
func rotate(x, y []float64, c, s float64) {
	y = y[:len(x)]
	for i, u := range x {
		v := y[i]
		x[i], y[i] = c*u-s*v, s*u+c*v
	}
}
