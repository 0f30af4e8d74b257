package generators

import (
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/matrix/check"
)

// formula is a square matrix whose entries are computed on demand.
type formula struct {
	n     int
	entry func(i, j int) float64
	// columns visits disjoint ranges [lo, hi) that cover the nonzero entries of row i.
	columns func(i int, visit func(lo, hi int))
}

func (f *formula) Dims() (rows, cols int) { return f.n, f.n }

func (f *formula) T() mat.Matrix { return mat.Transpose{Matrix: f} }

func (f *formula) At(i, j int) float64 {
	if uint(i) >= uint(f.n) || uint(j) >= uint(f.n) {
		panic(mat.ErrIndexOutOfRange)
	}
	return f.entry(i, j)
}

func (f *formula) DoNonZero(fn func(i, j int, v float64)) {
	var i int
	visit := func(lo, hi int) {
		for j := max(lo, 0); j < min(hi, f.n); j++ {
			if v := f.entry(i, j); v != 0 {
				fn(i, j, v)
			}
		}
	}
	for i = 0; i < f.n; i++ {
		f.columns(i, visit)
	}
}

// symmetric is a formula that is symmetric in i and j.
type symmetric struct{ *formula }

func (s symmetric) SymmetricDim() int { return s.n }

func (s symmetric) T() mat.Matrix { return s }

// threeTerm returns the tridiagonal matrix with off(i) at (i, i+1) and mirror·off(i) at (i+1, i).
func threeTerm(n int, diagonal, off func(i float64) float64, mirror float64) *formula {
	check.Size(n)
	return &formula{n, func(i, j int) float64 {
		switch j - i {
		case 0:
			return diagonal(float64(i))
		case 1:
			return off(float64(i))
		case -1:
			return mirror * off(float64(j))
		}
		return 0
	}, func(i int, visit func(lo, hi int)) { visit(i-1, i+2) }}
}

func jacobi(n int, diagonal, off func(i float64) float64) mat.Symmetric {
	return symmetric{threeTerm(n, diagonal, off, 1)}
}

func constant(v float64) func(float64) float64 { return func(float64) float64 { return v } }

// oneInEachRow returns the matrix with a 1 at each (i, column(i)).
func oneInEachRow(n int, column func(i int) int) *formula {
	check.Size(n)
	return &formula{n, func(i, j int) float64 {
		if j == column(i) {
			return 1
		}
		return 0
	}, func(i int, visit func(lo, hi int)) { visit(column(i), column(i)+1) }}
}
