package realform

import (
	"math"
	"math/cmplx"
	"slices"
	"unsafe"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/kernel/parallel"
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
	}
	FillOddRows(both)
	return both
}

// FillOddRows sets each odd row to i times the row before it.
func FillOddRows(m dense.Matrix) {
	parallel.Ranges(m.Rows/2, m.Cols, func(lo, hi int) {
		for k := lo; k < hi; k++ {
			odd := Complexes(m.Row(2*k + 1))
			for j, z := range Complexes(m.Row(2 * k)) {
				odd[j] = complex(-imag(z), real(z))
			}
		}
	})
}

// FromEvenRows returns the Hermitian part of the matrix whose real form has the given even rows.
func FromEvenRows(rows dense.Matrix) Dense {
	m := New(rows.Rows, rows.Rows)
	for i := range rows.Rows {
		re, im := m.Re.Row(i), m.Im.Row(i)
		for j, z := range Complexes(rows.Row(i)) {
			re[j], im[j] = real(z)/2, -imag(z)/2
		}
	}
	vec.Axpy(m.Re.Data, 1, dense.Transposed(m.Re).Data)
	vec.Axpy(m.Im.Data, -1, dense.Transposed(m.Im).Data)
	return m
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
	parallel.Ranges(vectors.Rows, 4*vectors.Cols, func(lo, hi int) {
		for k := lo; k < hi; k++ {
			FixPhase(Complexes(vectors.Row(k)))
		}
	})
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
	// The largest magnitude is from 1 to √2 times the largest part, so it matters only for an entry in between.
	scale, limit := 1/vec.MaxAbs(Reals(z)), 0.0
	square := func(v complex128) float64 {
		x, y := scale*real(v), scale*imag(v)
		return x*x + y*y
	}
	leading := max(0, slices.IndexFunc(z, func(v complex128) bool {
		s := square(v)
		if 0.9e-6 < s && s < 2.1e-6 && limit == 0 {
			for _, w := range z {
				if t := square(w) / 1e6; t > limit {
					limit = t
				}
			}
		}
		return s > max(limit, 0.9e-6)
	}))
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
