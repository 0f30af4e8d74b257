package realform

import (
	"math"
	"math/cmplx"
	"slices"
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

// TimesI returns i·x, for alternating parts.
func TimesI(x []float64) []float64 {
	product := make([]float64, len(x))
	for k := 0; k < len(x); k += 2 {
		product[k], product[k+1] = -x[k+1], x[k]
	}
	return product
}

// WithTimesI returns each row followed by i times it.
func WithTimesI(rows dense.Matrix) dense.Matrix {
	both := dense.New(2*rows.Rows, rows.Cols)
	for k := range rows.Rows {
		copy(both.Row(2*k), rows.Row(k))
		copy(both.Row(2*k+1), TimesI(rows.Row(k)))
	}
	return both
}

// Repeated returns each value twice, as a real form has each eigenvalue.
func Repeated(values []float64) (both []float64) {
	for _, v := range values {
		both = append(both, v, v)
	}
	return both
}

// Distinct is the inverse of Repeated.
func Distinct(values []float64) (half []float64) {
	for pair := range slices.Chunk(values, 2) {
		half = append(half, pair[0])
	}
	return half
}

// Eigenvectors returns the complex eigenvectors of a matrix, in rows of
// alternating parts, given those of its real form in the order of their eigenvalues.
func Eigenvectors(vectors dense.Matrix) dense.Matrix { return FixPhases(Directions(vectors, TimesI)) }

// FixPhases applies FixPhase to each row of alternating parts, and returns the rows.
func FixPhases(vectors dense.Matrix) dense.Matrix {
	for k := range vectors.Rows {
		FixPhase(Complexes(vectors.Row(k)))
	}
	return vectors
}

// Directions takes orthonormal eigenvectors of a real form, in the order of their
// eigenvalues, and returns one for each complex direction. timesI multiplies by i.
func Directions(vectors dense.Matrix, timesI func([]float64) []float64) dense.Matrix {
	found := dense.New(2*vectors.Rows, vectors.Cols) // each followed by i times it
	// Among the vectors of one eigenvalue, some leave at least this much until all directions are found.
	enough := 0.1 / math.Sqrt(float64(vectors.Rows))
	// The vectors before first nearly span what was found before it, so later ones are nearly orthogonal to that.
	first, size, remainder := 0, 0, 0.0
	for k := range vectors.Rows {
		v := found.Row(size)
		copy(v, vectors.Row(k))
		if dense.Orthonormalize(v, found.RowSlice(first, size), nil, enough) {
			copy(found.Row(size+1), timesI(v))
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
