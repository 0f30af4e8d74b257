package realform

import (
	"fmt"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/dense"
	"github.com/commutant/commutant/internal/matrix/sparse"
)

// Dense is a complex matrix as two dense planes with contiguous rows.
type Dense struct{ Re, Im dense.Matrix }

// New returns a zero matrix.
func New(rows, cols int) Dense { return Dense{dense.New(rows, cols), dense.New(rows, cols)} }

// At returns entry (i, j).
func (m Dense) At(i, j int) complex128 { return complex(m.Re.At(i, j), m.Im.At(i, j)) }

// Set sets entry (i, j).
func (m Dense) Set(i, j int, v complex128) {
	m.Re.Set(i, j, real(v))
	m.Im.Set(i, j, imag(v))
}

// Pair returns a view that is a mat.CMatrix.
func (m Dense) Pair() Pair { return Pair{m.Re.Dense(), m.Im.Dense()} }

// CDense returns a copy of any complex matrix.
func CDense(a mat.CMatrix) *mat.CDense {
	rows, cols := a.Dims()
	c := mat.NewCDense(rows, cols, nil)
	c.Copy(a)
	return c
}

// Dims returns the shape of a, which must be neither nil nor empty.
func Dims(name string, a mat.CMatrix) (rows, cols int, err error) {
	if check.IsNil(a) {
		return 0, 0, fmt.Errorf("%w: %s is nil", check.ErrEmpty, name)
	}
	if rows, cols = a.Dims(); rows < 1 || cols < 1 {
		return 0, 0, fmt.Errorf("%w: %s is %d×%d", check.ErrEmpty, name, rows, cols)
	}
	return rows, cols, nil
}

// Square returns the order of a, which must be square.
func Square(name string, a mat.CMatrix) (int, error) {
	rows, cols, err := Dims(name, a)
	if err == nil && rows != cols {
		return 0, fmt.Errorf("%w: %s is %d×%d, not square", check.ErrShape, name, rows, cols)
	}
	return rows, err
}

// SquareOf refuses a matrix that is not square and of the size that another input sets.
func SquareOf(name string, a mat.CMatrix, other string, want int) error {
	n, err := Square(name, a)
	if err != nil {
		return err
	}
	return check.SameSize(name, n, other, want)
}

// Entries refuses a complex matrix whose real form cannot be stored.
func Entries(name string, rows, cols int) error {
	if rows > 0 && cols > 0 && rows > check.MaxEntries/4/cols {
		return fmt.Errorf("%w: %s is %d×%d; the limit is %d complex entries", check.ErrTooLarge, name, rows, cols, check.MaxEntries/4)
	}
	return check.Entries(name, rows, cols)
}

func finite(name string, i, j int, v complex128) error {
	if check.IsFinite(real(v)) && check.IsFinite(imag(v)) {
		return nil
	}
	return fmt.Errorf("%w: entry (%d,%d) of %s is %v", check.ErrNotFinite, i, j, name, v)
}

// Read returns a copy of a. Its entries must be finite.
func Read(name string, a mat.CMatrix) (Dense, error) {
	rows, cols, err := Dims(name, a)
	if err == nil {
		err = Entries(name, rows, cols)
	}
	if err != nil {
		return Dense{}, err
	}
	m := New(rows, cols)
	for i := range rows {
		for j := range cols {
			v := a.At(i, j)
			if err := finite(name, i, j, v); err != nil {
				return Dense{}, err
			}
			m.Set(i, j, v)
		}
	}
	return m, nil
}

// Hermitian is Read for a matrix that equals its conjugate transpose up to
// rounding. The copy holds the mean of the two.
func Hermitian(name string, a mat.CMatrix) (Dense, error) {
	n, err := Square(name, a)
	if err != nil {
		return Dense{}, err
	}
	m, err := Read(name, a)
	if err != nil {
		return Dense{}, err
	}
	peaks := make([]float64, n)
	for i := range peaks {
		peaks[i] = max(vec.MaxAbs(m.Re.Row(i)), vec.MaxAbs(m.Im.Row(i)))
	}
	largest := vec.MaxAbs(peaks)
	for i := range n {
		for j := i; j < n; j++ {
			upper, lower := m.At(i, j), m.At(j, i)
			d := upper - cmplx.Conj(lower)
			if d == 0 {
				continue
			}
			if tolerance := check.Asymmetry(peaks[i], peaks[j], largest); max(math.Abs(real(d)), math.Abs(imag(d))) > tolerance {
				return Dense{}, notHermitian(name, i, j, upper, lower, cmplx.Abs(upper-lower) <= tolerance)
			}
			upper -= complex(real(d)/2, imag(d)/2)
			m.Set(i, j, upper)
			m.Set(j, i, cmplx.Conj(upper))
		}
	}
	return m, nil
}

func notHermitian(name string, i, j int, upper, lower complex128, symmetric bool) error {
	fault := fmt.Sprintf("entries (%d,%d) and (%d,%d) are %v and %v, not conjugates", i, j, j, i, upper, lower)
	if i == j {
		fault = fmt.Sprintf("entry (%d,%d) is %v, not real", i, i, upper)
	}
	if symmetric {
		fault += "; a complex symmetric matrix comes from x·xᵀ where x·xᴴ was meant"
	}
	return fmt.Errorf("%w: %s is not Hermitian: %s", check.ErrNotSymmetric, name, fault)
}

// Covariance returns the real form of a Hermitian matrix.
func Covariance(name string, r mat.CMatrix) (mat.Matrix, error) {
	m, err := Hermitian(name, r)
	if err != nil {
		return nil, err
	}
	return m.Form().Sym(), nil
}

// Form returns the real form.
func (m Dense) Form() dense.Matrix {
	f := dense.New(2*m.Re.Rows, 2*m.Re.Cols)
	for i := range m.Re.Rows {
		upper, lower, im := f.Row(2*i), f.Row(2*i+1), m.Im.Row(i)
		for j, x := range m.Re.Row(i) {
			upper[2*j], upper[2*j+1], lower[2*j], lower[2*j+1] = x, -im[j], im[j], x
		}
	}
	return f
}

// Generator returns a checked square matrix, which stays sparse if it is. It may share storage with a.
func Generator(name string, a mat.CMatrix) (Pair, error) {
	n, err := Square(name, a)
	if err != nil {
		return Pair{}, err
	}
	p, ok := a.(Pair)
	if !ok || p.Re != nil && !sparse.Is(p.Re) || p.Im != nil && !sparse.Is(p.Im) {
		m, err := Read(name, a)
		if err != nil {
			return Pair{}, err
		}
		return gather(n, m.Pair().visit), nil
	}
	if err := check.Length(n); err != nil {
		return Pair{}, err
	}
	p.visit(func(i, j int, v complex128) {
		if err == nil {
			err = finite(name, i, j, v)
		}
	})
	return p, err
}

// Copy returns a square matrix in storage of its own.
func (p Pair) Copy() Pair {
	n, _ := p.Dims()
	return gather(n, p.visit)
}

// Modes returns the real form of a matrix with orthonormal columns.
func Modes(name string, u mat.CMatrix) (mat.Matrix, error) {
	m, err := Read(name, u)
	if err != nil {
		return nil, err
	}
	rows, cols := m.Re.Rows, m.Re.Cols
	if cols > rows {
		return nil, fmt.Errorf("%w: %s is %d×%d; it needs one mode in each column", check.ErrShape, name, rows, cols)
	}
	modes := dense.Transposed(m.Form())
	if err := check.Orthonormalize("the real form of "+name, modes); err != nil {
		return nil, err
	}
	return dense.Transposed(modes).Dense(), nil
}

// Sectors returns the real forms of a covariance and of its sectors.
func Sectors(r mat.CMatrix, sectors []mat.CMatrix) (mat.Matrix, []mat.Matrix, error) {
	form, err := Covariance("the covariance", r)
	if err != nil {
		return nil, nil, err
	}
	forms := make([]mat.Matrix, len(sectors))
	for k, sector := range sectors {
		if forms[k], err = Basis(fmt.Sprintf("sector %d", k), sector, r); err != nil {
			return nil, nil, err
		}
	}
	return form, forms, nil
}

// Basis is Modes for modes of the covariance r.
func Basis(name string, u, r mat.CMatrix) (mat.Matrix, error) {
	rows, _, err := Dims(name, u)
	if n, _ := r.Dims(); err == nil {
		err = check.SameSize("a mode of "+name, rows, "the covariance", n)
	}
	if err != nil {
		return nil, err
	}
	return Modes(name, u)
}
