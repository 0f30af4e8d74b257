package testkit

import (
	"math"
	"math/cmplx"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"
)

// CFill returns the complex matrix with the entries at(i, j).
func CFill(rows, cols int, at func(i, j int) complex128) *mat.CDense {
	m := mat.NewCDense(rows, cols, nil)
	for i := range rows {
		for j := range cols {
			m.Set(i, j, at(i, j))
		}
	}
	return m
}

// CGaussian returns a matrix of circular normal entries of unit variance.
func CGaussian(random *rand.Rand, rows, cols int) *mat.CDense {
	return CFill(rows, cols, func(int, int) complex128 { return complex(random.NormFloat64(), random.NormFloat64()) / math.Sqrt2 })
}

// CDefinite returns a random positive definite Hermitian matrix.
func CDefinite(random *rand.Rand, n int) *mat.CDense {
	x := CGaussian(random, n+3, n)
	return CMul(x.H(), x)
}

// CAdd returns s·a + t·b.
func CAdd(s complex128, a mat.CMatrix, t complex128, b mat.CMatrix) *mat.CDense {
	rows, cols := a.Dims()
	return CFill(rows, cols, func(i, j int) complex128 { return s*a.At(i, j) + t*b.At(i, j) })
}

// CMul returns the product of the factors.
func CMul(first mat.CMatrix, rest ...mat.CMatrix) *mat.CDense {
	product := CAdd(1, first, 0, first)
	for _, factor := range rest {
		left := product
		rows, inner := left.Dims()
		_, cols := factor.Dims()
		product = CFill(rows, cols, func(i, j int) (sum complex128) {
			for k := range inner {
				sum += left.At(i, k) * factor.At(k, j)
			}
			return sum
		})
	}
	return product
}

// CBracket returns ab − ba.
func CBracket(a, b mat.CMatrix) *mat.CDense { return CAdd(1, CMul(a, b), -1, CMul(b, a)) }

// CInner returns tr(aᴴb).
func CInner(a, b mat.CMatrix) (sum complex128) {
	rows, cols := a.Dims()
	for i := range rows {
		for j := range cols {
			sum += cmplx.Conj(a.At(i, j)) * b.At(i, j)
		}
	}
	return sum
}

// CNorm returns the Frobenius norm.
func CNorm(a mat.CMatrix) float64 { return math.Sqrt(real(CInner(a, a))) }

// CDistance returns the Frobenius norm of the difference.
func CDistance(a, b mat.CMatrix) float64 { return CNorm(CAdd(1, a, -1, b)) }

// CDiag returns the diagonal matrix of the values.
func CDiag(values ...float64) *mat.CDense {
	return CFill(len(values), len(values), func(i, j int) complex128 { return complex(values[i]*Indicator(i == j), 0) })
}

// Chirped returns D·a·Dᴴ for the diagonal D of a linear chirp.
func Chirped(a mat.Matrix) *mat.CDense {
	n, _ := a.Dims()
	chirp := func(i int) complex128 { return cmplx.Rect(1, 0.7*float64(i)+0.013*float64(i*i)) }
	return CFill(n, n, func(i, j int) complex128 { return chirp(i) * complex(a.At(i, j), 0) * cmplx.Conj(chirp(j)) })
}

// HugeComplex is Huge for complex matrices.
type HugeComplex struct{ Rows, Cols int }

// Dims returns the shape.
func (h HugeComplex) Dims() (rows, cols int) { return h.Rows, h.Cols }

// At panics.
func (h HugeComplex) At(int, int) complex128 { panic("testkit: an entry of a huge matrix was read") }

// T returns the transpose.
func (h HugeComplex) T() mat.CMatrix { return HugeComplex{h.Cols, h.Rows} }

// H returns the conjugate transpose.
func (h HugeComplex) H() mat.CMatrix { return h.T() }
