package field

import (
	"errors"
	"fmt"
	"math"
	"strconv"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/realform"
	"github.com/commutant/commutant/internal/recovery/basis"
)

// Space is pencil.ComplexSpace.
type Space interface {
	Size() int
	Dim() int
	Member(k int) mat.CMatrix
}

// Lifted is a complex space as a real one, whose members are real forms.
//
// Between Hermitian members, or skew-Hermitian ones, M and G are real, and the
// real span gives the complex pencil. Otherwise the field is [Complex].
type Lifted struct {
	Field
	// Known holds the real forms of the generators that are to be left out.
	Known   []mat.Matrix
	n       int
	members []realform.Pair
	// factor is −i if the members are skew-Hermitian, which it makes Hermitian, and otherwise 1.
	factor complex128
}

// Shape returns the size and the dimension of a space, once they are within the limits.
func Shape(space Space) (n, d int, err error) {
	if check.IsNil(space) {
		return 0, 0, fmt.Errorf("%w: the space is nil", check.ErrEmpty)
	}
	return space.Size(), space.Dim(), basis.Limits(space.Size(), space.Dim())
}

// Lift checks the members of a space, and the known generators.
func Lift(space Space, known []mat.CMatrix) (*Lifted, error) {
	n, d, err := Shape(space)
	if err != nil {
		return nil, err
	}
	all := make([]realform.Pair, d+len(known))
	hermitian, skew := true, true
	for k := range all {
		var a mat.CMatrix
		name := "member " + strconv.Itoa(k)
		if k < d {
			a = space.Member(k)
		} else {
			a, name = known[k-d], "known generator "+strconv.Itoa(k-d)
		}
		if err := realform.SquareOf(name, a, "the space", n); err != nil {
			return nil, err
		}
		if all[k], err = realform.Generator(name, a); err != nil {
			return nil, err
		}
		// The space may reuse the member's storage for the next.
		all[k] = all[k].Copy()
		hermitian, skew = hermitian && all[k].Mirrors(1), skew && all[k].Mirrors(-1)
	}
	l := &Lifted{Field: Real{}, n: n, members: all[:d], factor: 1}
	switch {
	case hermitian:
	case skew:
		l.factor = -1i
	default:
		l.Field = Complex{}
	}
	for _, a := range all[d:] {
		for _, unit := range l.units() {
			l.Known = append(l.Known, a.Form(unit*l.factor))
		}
	}
	return l, nil
}

// RealForms implements basis.RealForms.
func (*Lifted) RealForms() {}

// Size returns the order of the real forms.
func (l *Lifted) Size() int { return 2 * l.n }

// Dim returns the number of real members.
func (l *Lifted) Dim() int { return l.Degree() * len(l.members) }

// Member returns a real member.
func (l *Lifted) Member(k int) mat.Matrix {
	return l.members[k/l.Degree()].Form(l.units()[k%l.Degree()] * l.factor)
}

// Coefficients returns the coefficients of the complex generator of unit norm,
// given those of its real form at unit norm.
func (l *Lifted) Coefficients(real []float64) []complex128 {
	c := make([]complex128, len(l.members))
	for k, v := range real {
		c[k/l.Degree()] += l.units()[k%l.Degree()] * complex(math.Sqrt2*v, 0)
	}
	return c
}

// Generator returns phase times the complex generator of unit norm, given its real form at unit norm.
func (l *Lifted) Generator(form mat.Matrix, phase complex128) mat.CMatrix {
	return realform.FromForm(form, math.Sqrt2*phase/l.factor)
}

// Form returns M or G between the complex members, given that between the real ones, which it may overwrite.
func (l *Lifted) Form(real *mat.SymDense) *mat.CDense { return realform.CDense(l.form(real)) }

// Explain makes an error about a real member name the complex one.
func (l *Lifted) Explain(err error) error {
	if k, ok := errors.AsType[basis.Dependent](err); ok {
		return k / basis.Dependent(l.Degree())
	}
	return err
}

// LiftAll returns the real forms of covariances and of a space that fits them.
func LiftAll(rs []mat.CMatrix, space Space, known []mat.CMatrix) ([]mat.Matrix, *Lifted, error) {
	n, _, err := Shape(space)
	if err != nil {
		return nil, nil, err
	}
	forms := make([]mat.Matrix, len(rs))
	for k, r := range rs {
		name := check.CovarianceName(k, len(rs))
		if err := realform.SquareOf(name, r, "the space", n); err != nil {
			return nil, nil, err
		}
		checked, err := realform.NewChecked(name, r)
		if err != nil {
			return nil, nil, err
		}
		forms[k] = checked.Copy
	}
	lifted, err := Lift(space, known)
	return forms, lifted, err
}
