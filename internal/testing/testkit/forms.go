package testkit

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// plain hides every method of a matrix but those of mat.Matrix.
type plain struct{ mat.Matrix }

// Forms returns the symmetric matrix a in each gonum type that can hold it, and
// as views and transposes. Storage that a form does not own holds NaN.
func Forms(a mat.Matrix) map[string]mat.Matrix {
	n, _ := a.Dims()
	padded := func() *mat.Dense {
		return Fill(n+3, n+3, func(i, j int) float64 {
			if i < 1 || j < 1 || i > n || j > n {
				return math.NaN()
			}
			return a.At(i-1, j-1)
		})
	}
	upper := Sym(padded())
	band, symBand := mat.NewBandDense(n, n, n-1, n-1, nil), mat.NewSymBandDense(n, n-1, nil)
	for i := range n {
		for j := range n {
			if band.SetBand(i, j, a.At(i, j)); j < i {
				upper.RawSymmetric().Data[(i+1)*(n+3)+j+1] = math.NaN()
			} else {
				symBand.SetSymBand(i, j, a.At(i, j))
			}
		}
	}
	view := padded().Slice(1, n+1, 1, n+1)
	return map[string]mat.Matrix{
		"Dense": mat.DenseCopyOf(a), "Dense view": view, "transposed view": view.T(), "twice transposed": mat.Transpose{Matrix: view.T()},
		"SymDense": Sym(a), "SymDense view": upper.SliceSym(1, n+1), "transposed SymDense": mat.Transpose{Matrix: upper.SliceSym(1, n+1)},
		"BandDense": band, "transposed band": band.TBand(), "SymBandDense": symBand, "plain": plain{a},
	}
}

// Huge is a matrix of any shape that must be refused before an entry is read.
type Huge struct{ Rows, Cols int }

// Dims returns the shape.
func (h Huge) Dims() (rows, cols int) { return h.Rows, h.Cols }

// At panics.
func (h Huge) At(int, int) float64 { panic("testkit: an entry of a huge matrix was read") }

// T returns the transpose.
func (h Huge) T() mat.Matrix { return Huge{h.Cols, h.Rows} }

// With returns a copy of a in which entry (i, j) is v.
func With(a mat.Matrix, i, j int, v float64) *mat.Dense {
	d := mat.DenseCopyOf(a)
	d.Set(i, j, v)
	return d
}

// Float32 returns a with each entry rounded to float32.
func Float32(a mat.Matrix) *mat.Dense {
	rows, cols := a.Dims()
	return Fill(rows, cols, func(i, j int) float64 { return float64(float32(a.At(i, j))) })
}
