package modes

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/kernel/parallel"
	"github.com/commutant/commutant/internal/linalg/eigen"
	"github.com/commutant/commutant/internal/linalg/tridiag"
	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/dense"
	"github.com/commutant/commutant/internal/matrix/realform"
	"github.com/commutant/commutant/internal/matrix/sparse"
)

// DiagonalizeHermitian is [Diagonalize] for a Hermitian source and the real form of a
// Hermitian generator. It returns the modes of the real form: each is followed by i times it.
func DiagonalizeHermitian(source mat.CMatrix, r realform.Checked, form mat.Matrix, fit Fit) (Modes, error) {
	s := &state{scalars: complexes{}, r: r.Copy, reread: func() (*check.Covariance, error) {
		again, err := realform.NewChecked("the covariance", source)
		return again.Copy, err
	}}
	m, err := s.diagonalize(form, fit)
	if err != nil {
		return Modes{}, err
	}
	if m.Vectors.Stride == m.Vectors.Cols {
		m.Vectors = realform.WithTimesI(m.Vectors)
	} else {
		// The modes are the even rows of a square already.
		m.Vectors = dense.Wrap(m.Vectors.Cols, m.Vectors.Cols, m.Vectors.Data)
		realform.FillOddRows(m.Vectors)
	}
	m.Variances = realform.Repeated(m.Variances)
	return m, nil
}

// PartsHermitian is [Parts] for the real form of a Hermitian generator.
func PartsHermitian(form mat.Matrix) (int, error) {
	g := newHermitianGenerator(form, 1)
	if g.diagonal != nil {
		return distinct(tridiag.Values(g.diagonal, g.off))
	}
	m := realform.FromEvenRows(g.full)
	return distinct(eigen.HermitianValues(m.Re, m.Im))
}

// newHermitianGenerator takes sign times a real form of about unit norm. If that is
// tridiagonal, it is D·T·Dᴴ for a real T and a diagonal D of phases.
func newHermitianGenerator(form mat.Matrix, sign float64) Generator {
	size, _ := form.Dims()
	n, width := size/2, 0
	sparse.Visit(form, func(i, j int, _ float64) { width = max(width, i/2-j/2, j/2-i/2) })
	if width > 1 {
		g := Generator{scalars: complexes{}, full: dense.New(n, size)}
		sparse.Visit(form, func(i, j int, v float64) {
			if i%2 == 0 {
				g.full.Row(i / 2)[j] += sign * v
			}
		})
		return g
	}
	g := Generator{diagonal: make([]float64, n), off: make([]float64, n-1), phases: make([]complex128, n)}
	below := make([]complex128, n-1)
	sparse.Visit(form, func(i, j int, v float64) {
		switch {
		case j%2 == 1:
		case i == j:
			g.diagonal[j/2] += sign * v
		case i/2 > j/2:
			realform.Reals(below)[i-2] += sign * v
		}
	})
	g.phases[0] = 1
	for i, v := range below {
		g.off[i], g.phases[i+1] = cmplx.Abs(v), g.phases[i]
		if g.off[i] > check.Eps*check.Eps {
			p := g.phases[i] * v
			length := math.Hypot(real(p), imag(p))
			g.phases[i+1] = complex(real(p)/length, imag(p)/length)
		}
	}
	return g
}

// phasedEigen is Eigen for a Hermitian tridiagonal generator. The eigenvectors are the even rows of storage.
func (g Generator) phasedEigen(storage dense.Matrix) ([]float64, dense.Matrix, error) {
	n := len(g.diagonal)
	plain, vectors := everyOther(storage, 1, 2).Slice(0, n, 0, n), everyOther(storage, 0, 2)
	values, err := tridiag.Eigen(plain, g.diagonal, g.off)
	parallel.Ranges(n, 2*n, func(lo, hi int) {
		for k := lo; k < hi; k++ {
			row := realform.Complexes(vectors.Row(k))
			for i, v := range plain.Row(k) {
				row[i] = complex(v*real(g.phases[i]), v*imag(g.phases[i]))
			}
		}
	})
	return values, vectors, err
}
