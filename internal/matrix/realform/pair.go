// Package realform lets the real code serve complex matrices.
//
// A complex matrix is held as its real and imaginary planes. Its real form has
// the block [x −y; y x] for each entry x + iy, and acts on a vector whose real
// and imaginary parts alternate, as they do in a []complex128. The real form
// keeps sums, products, conjugate transposes and bands. It has each eigenvalue
// twice, and so √2 times the Frobenius norm.
package realform

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/matrix/sparse"
)

// Pair is the complex matrix Re + i·Im. One of the planes may be nil, for zero.
type Pair struct{ Re, Im mat.Matrix }

// Dims returns the number of rows and of columns.
func (p Pair) Dims() (rows, cols int) {
	if p.Re != nil {
		return p.Re.Dims()
	}
	return p.Im.Dims()
}

// At returns entry (i, j).
func (p Pair) At(i, j int) complex128 {
	var re, im float64
	if p.Re != nil {
		re = p.Re.At(i, j)
	}
	if p.Im != nil {
		im = p.Im.At(i, j)
	}
	return complex(re, im)
}

// H returns the conjugate transpose.
func (p Pair) H() mat.CMatrix { return mat.ConjTranspose{CMatrix: p} }

// T returns the transpose.
func (p Pair) T() mat.CMatrix { return mat.CTranspose{CMatrix: p} }

// visit calls fn with each nonzero real part, and each nonzero imaginary part times i.
func (p Pair) visit(fn func(i, j int, v complex128)) {
	if p.Re != nil {
		sparse.Visit(p.Re, func(i, j int, v float64) { fn(i, j, complex(v, 0)) })
	}
	if p.Im != nil {
		sparse.Visit(p.Im, func(i, j int, v float64) { fn(i, j, complex(0, v)) })
	}
}

// Mirrors reports whether the square matrix p is sign times its conjugate transpose, to rounding.
func (p Pair) Mirrors(sign complex128) bool {
	var largest, difference float64
	p.visit(func(i, j int, v complex128) {
		d := p.At(i, j) - sign*cmplx.Conj(p.At(j, i))
		largest, difference = max(largest, math.Abs(real(v)+imag(v))), max(difference, math.Abs(real(d)), math.Abs(imag(d)))
	})
	return difference <= 1e-13*largest
}

// Bandwidth returns the largest |i−j| over the nonzero entries.
func (p Pair) Bandwidth() (width int) {
	p.visit(func(i, j int, _ complex128) { width = max(width, i-j, j-i) })
	return width
}

// Form returns a view of the real form of factor·p.
func (p Pair) Form(factor complex128) mat.Matrix { return form{p, factor} }

type form struct {
	pair   Pair
	factor complex128
}

func (f form) Dims() (rows, cols int) {
	rows, cols = f.pair.Dims()
	return 2 * rows, 2 * cols
}

func (f form) T() mat.Matrix { return mat.Transpose{Matrix: f} }

func (f form) At(i, j int) float64 {
	if i < 0 || j < 0 {
		panic(mat.ErrIndexOutOfRange)
	}
	v := f.factor * f.pair.At(i/2, j/2)
	if i%2 == j%2 {
		return real(v)
	}
	return float64(i%2-j%2) * imag(v)
}

func (f form) DoNonZero(fn func(i, j int, v float64)) {
	f.pair.visit(func(i, j int, v complex128) {
		if v *= f.factor; real(v) != 0 {
			fn(2*i, 2*j, real(v))
			fn(2*i+1, 2*j+1, real(v))
		}
		if imag(v) != 0 {
			fn(2*i, 2*j+1, -imag(v))
			fn(2*i+1, 2*j, imag(v))
		}
	})
}

// FromForm returns factor times the square matrix whose real form is a.
func FromForm(a mat.Matrix, factor complex128) Pair {
	n, _ := a.Dims()
	return gather(n/2, func(fn func(i, j int, v complex128)) {
		sparse.Visit(a, func(i, j int, v float64) {
			switch {
			case j%2 == 1:
			case i%2 == 0:
				fn(i/2, j/2, factor*complex(v, 0))
			default:
				fn(i/2, j/2, factor*complex(0, v))
			}
		})
	})
}

// gather returns the n×n sum of the entries that visit yields, sparse if they are few.
func gather(n int, visit func(fn func(i, j int, v complex128))) Pair {
	count := 0
	visit(func(int, int, complex128) { count++ })
	if count/n > max(6, n/4) {
		re, im := make([]float64, n*n), make([]float64, n*n)
		visit(func(i, j int, v complex128) { re[i*n+j], im[i*n+j] = re[i*n+j]+real(v), im[i*n+j]+imag(v) })
		return Pair{mat.NewDense(n, n, re), mat.NewDense(n, n, im)}
	}
	var re, im []sparse.Entry
	visit(func(i, j int, v complex128) {
		re, im = append(re, sparse.Entry{Row: i, Col: j, Value: real(v)}), append(im, sparse.Entry{Row: i, Col: j, Value: imag(v)})
	})
	return Pair{sparse.New(n, re), sparse.New(n, im)}
}

// View returns the planes of any complex matrix, without copying or checking it.
func View(a mat.CMatrix) Pair {
	if p, ok := a.(Pair); ok {
		return p
	}
	return Pair{plane{a, false}, plane{a, true}}
}

type plane struct {
	of        mat.CMatrix
	imaginary bool
}

func (p plane) Dims() (rows, cols int) { return p.of.Dims() }

func (p plane) T() mat.Matrix { return mat.Transpose{Matrix: p} }

func (p plane) At(i, j int) float64 {
	if p.imaginary {
		return imag(p.of.At(i, j))
	}
	return real(p.of.At(i, j))
}

// ViewOfForm returns a view of the complex matrix whose real form is a.
func ViewOfForm(a mat.Matrix) Pair { return Pair{part{a, 0}, part{a, 1}} }

// part is the even columns of a real form, in its even or its odd rows.
type part struct {
	of  mat.Matrix
	row int
}

func (p part) Dims() (rows, cols int) {
	rows, cols = p.of.Dims()
	return rows / 2, cols / 2
}

func (p part) T() mat.Matrix { return mat.Transpose{Matrix: p} }

func (p part) At(i, j int) float64 { return p.of.At(2*i+p.row, 2*j) }

// HermitianForm returns the real form of H + γ·K for p = H + i·K with Hermitian H
// and K, and an irrational γ. It commutes with every Hermitian matrix that p
// does, and has the eigenspaces of a normal p.
func (p Pair) HermitianForm() mat.Matrix {
	form := p.Form(complex(1, -1/math.Pi))
	n, _ := form.Dims()
	return sparse.Sum(n, []float64{0.5, 0.5}, form, form.T())
}
