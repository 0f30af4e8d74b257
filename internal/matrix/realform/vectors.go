package realform

import (
	"math"
	"math/cmplx"
	"unsafe"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/matrix/dense"
)

// Reals returns the storage of z as alternating real and imaginary parts.
func Reals(z []complex128) []float64 {
	return unsafe.Slice((*float64)(unsafe.Pointer(unsafe.SliceData(z))), 2*len(z))
}

// Complexes is the inverse of Reals.
func Complexes(x []float64) []complex128 {
	return unsafe.Slice((*complex128)(unsafe.Pointer(unsafe.SliceData(x))), len(x)/2)
}

// Rows returns a matrix whose rows are those of m, with alternating parts.
func (m Dense) Rows() dense.Matrix {
	rows := dense.New(m.Re.Rows, 2*m.Re.Cols)
	for k, x := range m.Re.Data {
		rows.Data[2*k], rows.Data[2*k+1] = x, m.Im.Data[k]
	}
	return rows
}

// FromRows returns a view, as complex rows, of contiguous rows with alternating parts.
func FromRows(rows dense.Matrix) *mat.CDense {
	return mat.NewCDense(rows.Rows, rows.Cols/2, Complexes(rows.Data))
}

// Turn returns i·x, for alternating parts.
func Turn(x []float64) []float64 {
	turned := make([]float64, len(x))
	for k := 0; k < len(x); k += 2 {
		turned[k], turned[k+1] = -x[k+1], x[k]
	}
	return turned
}

// Double returns each row followed by i times it.
func Double(rows dense.Matrix) dense.Matrix {
	doubled := dense.New(2*rows.Rows, rows.Cols)
	for k := range rows.Rows {
		copy(doubled.Row(2*k), rows.Row(k))
		copy(doubled.Row(2*k+1), Turn(rows.Row(k)))
	}
	return doubled
}

// Halve takes orthonormal eigenvectors of a real form, in the order of their
// eigenvalues, and returns one for each complex direction. turn multiplies by i.
func Halve(vectors dense.Matrix, turn func([]float64) []float64) dense.Matrix {
	found := dense.New(2*vectors.Rows, vectors.Cols) // each followed by its turn
	// Among the vectors of one eigenvalue, some leave at least this much until all directions are found.
	enough := 0.1 / math.Sqrt(float64(vectors.Rows))
	// The vectors before first nearly span what was found before it, so later ones are nearly orthogonal to that.
	first, size, remainder := 0, 0, 0.0
	for k := range vectors.Rows {
		v := found.Row(size)
		copy(v, vectors.Row(k))
		if dense.Orthonormalize(v, found.RowSlice(first, size), nil, enough) {
			copy(found.Row(size+1), turn(v))
			size += 2
			continue
		}
		if remainder = max(remainder, vec.Norm(v)); size == k+1 && remainder < 1e-9 {
			first, remainder = size, 0
		}
	}
	// One Newton step towards the nearest orthonormal set squares what overlap is left.
	found = found.RowSlice(0, size)
	half := dense.Matrix{Rows: size / 2, Cols: found.Cols, Stride: 2 * found.Stride, Data: found.Data}.Clone()
	dense.Mul(half, -0.5, dense.Product(half, dense.N, found, dense.T), dense.N, found, dense.N, 1.5)
	return half
}

// FixPhase makes the first entry of z above a thousandth of its largest, in
// magnitude, real and positive. It returns the factor that it applied.
func FixPhase(z []complex128) complex128 {
	scale, magnitudes := 1/vec.MaxAbs(Reals(z)), make([]float64, len(z))
	for k, v := range z {
		x, y := scale*real(v), scale*imag(v)
		magnitudes[k] = math.Sqrt(x*x + y*y)
	}
	leading := dense.Leading(magnitudes)
	size := cmplx.Abs(z[leading])
	phase := complex(real(z[leading])/size, -imag(z[leading])/size)
	for k := range z {
		z[k] *= phase
	}
	z[leading] = complex(size, 0)
	return phase
}

// HermitianPart returns factor·E[z·zᴴ], given the symmetric E[x·xᵀ] for x the
// alternating parts of z. With the factor ½ it undoes the real form.
func HermitianPart(c *mat.SymDense, factor float64) *mat.CDense {
	n := c.SymmetricDim() / 2
	h := mat.NewCDense(n, n, nil)
	for i := range n {
		for j := range n {
			h.Set(i, j, complex(factor*c.At(2*i, 2*j)+factor*c.At(2*i+1, 2*j+1), factor*c.At(2*i+1, 2*j)-factor*c.At(2*i, 2*j+1)))
		}
	}
	return h
}
