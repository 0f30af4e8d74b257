// Package field is the seam between real and complex pencils.
//
// Every solver works on real matrices and real coordinates. [Lift] takes a
// complex space to a real one, and its [Field] takes the results back, so that
// no step between the two asks which kind it has.
package field

import (
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/matrix/realform"
	"github.com/commutant/commutant/internal/matrix/sparse"
	"github.com/commutant/commutant/internal/recovery/basis"
	"github.com/commutant/commutant/internal/recovery/eigenpairs"
)

// Field is the numbers that the coefficients of a generator are drawn from.
type Field interface {
	// Degree is the number of real coordinates in one coefficient, and so the
	// number of times that the real pencil has each eigenvalue.
	Degree() int
	// Line returns coordinates that span the multiples of the generator with the coordinates x.
	Line(b *basis.Basis, x []float64) [][]float64
	// Identities returns matrices of order n that span the multiples of the identity.
	Identities(n int) []mat.Matrix
	// Distinct returns one of the real eigenpairs for each line.
	Distinct(b *basis.Basis, pairs eigenpairs.Pairs) eigenpairs.Pairs

	// units returns a basis of the field over the reals.
	units() []complex128
	// form returns half of a bilinear form between real members, as one between complex members.
	form(a *mat.SymDense) mat.CMatrix
}

// Real is the field of a real space, and of a complex one whose members are all Hermitian or all skew-Hermitian.
type Real struct{}

func (Real) Degree() int { return 1 }

func (Real) Line(_ *basis.Basis, x []float64) [][]float64 { return [][]float64{x} }

func (Real) Identities(n int) []mat.Matrix { return []mat.Matrix{sparse.Identity(n)} }

func (Real) Distinct(_ *basis.Basis, pairs eigenpairs.Pairs) eigenpairs.Pairs { return pairs }

func (Real) units() []complex128 { return []complex128{1} }

func (Real) form(a *mat.SymDense) mat.CMatrix {
	a.ScaleSym(0.5, a)
	return realform.Pair{Re: a}
}

// Complex is the field of any other complex space. Each member is followed by i times it.
type Complex struct{}

func (Complex) Degree() int { return 2 }

func (Complex) Line(b *basis.Basis, x []float64) [][]float64 { return [][]float64{x, timesI(b, x)} }

func (Complex) Identities(n int) []mat.Matrix {
	return []mat.Matrix{sparse.Identity(n), realform.Pair{Im: sparse.Identity(n / 2)}.Form(1)}
}

func (Complex) Distinct(b *basis.Basis, pairs eigenpairs.Pairs) eigenpairs.Pairs {
	return eigenpairs.Pairs{Values: realform.Distinct(pairs.Values),
		Vectors: realform.Directions(pairs.Vectors, func(x []float64) []float64 { return timesI(b, x) })}
}

func (Complex) units() []complex128 { return []complex128{1, 1i} }

func (Complex) form(a *mat.SymDense) mat.CMatrix { return realform.FromForm(a, 0.5) }

// timesI multiplies by i the generator with the coordinates x.
func timesI(b *basis.Basis, x []float64) []float64 {
	return b.Coordinates(realform.TimesI(b.Coefficients(x)))
}
