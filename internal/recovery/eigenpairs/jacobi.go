package eigenpairs

import (
	"math"

	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/dense"
)

// jacobi diagonalises the small symmetric matrix h in place, and returns its
// eigenvectors as rows. Unlike the tridiagonal solvers, it gets the small
// values of a graded matrix right, and the small entries of their vectors.
func jacobi(h dense.Matrix) dense.Matrix {
	const sweeps = 30 // convergence is quadratic, and takes fewer than ten
	n := h.Rows
	vectors := dense.Identity(n)
	for range sweeps {
		turned := false
		for q := n - 1; q > 0; q-- {
			hq, vq := h.Row(q), vectors.Row(q)
			for p := range q {
				hp := h.Data[p*h.Stride:][:n]
				pp, qq, pq := hp[p], hq[q], hp[q]
				// A turn too small to move a vector may still cancel much of its image, if its value is near zero.
				if size := pq / check.Eps; size*size <= math.Abs(pp*qq) || math.Abs(size) <= check.Eps*math.Abs(qq-pp) {
					continue
				}
				turned = true
				// Most turns are so small that they need no roots.
				t, c := pq/(qq-pp), 1.0
				if !(math.Abs(t) < 1e-8) {
					ratio := (qq - pp) / (2 * pq)
					t = math.Copysign(1, ratio) / (math.Abs(ratio) + math.Sqrt(1+ratio*ratio))
					c = 1 / math.Sqrt(1+t*t)
				}
				rotate(hp, hq, c, t*c)
				hp[p], hq[q], hp[q], hq[p] = pp-t*pq, qq+t*pq, 0, 0
				for k, at := 0, 0; k < n; k, at = k+1, at+h.Stride {
					h.Data[at+p], h.Data[at+q] = hp[k], hq[k]
				}
				rotate(vectors.Data[p*n:][:n], vq, c, t*c)
			}
		}
		if !turned {
			break
		}
	}
	return vectors
}

func rotate(x, y []float64, c, s float64) {
	y = y[:len(x)]
	for k, v := range x {
		x[k], y[k] = c*v-s*y[k], s*v+c*y[k]
	}
}
