package field

import (
	"errors"
	"fmt"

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
// real span gives the complex pencil. Otherwise the space is Doubled: each
// member is followed by i times it, and each eigenvalue comes twice.
type Lifted struct {
	n       int
	members []realform.Pair
	Doubled bool
	// Factor is −i if the members are skew-Hermitian, which it makes Hermitian, and otherwise 1.
	Factor complex128
	// Known holds the real forms of the generators that are to be left out.
	Known []mat.Matrix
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
		name := fmt.Sprintf("member %d", k)
		if k < d {
			a = space.Member(k)
		} else {
			a, name = known[k-d], fmt.Sprintf("known generator %d", k-d)
		}
		if err := realform.SquareOf(name, a, "the space", n); err != nil {
			return nil, err
		}
		if all[k], err = realform.Generator(name, a); err != nil {
			return nil, err
		}
		hermitian, skew = hermitian && all[k].Mirrors(1), skew && all[k].Mirrors(-1)
	}
	l := &Lifted{n: n, members: all[:d], Doubled: !hermitian && !skew, Factor: 1}
	if skew && !hermitian {
		l.Factor = -1i
	}
	for _, a := range all[d:] {
		if l.Known = append(l.Known, a.Form(l.Factor)); l.Doubled {
			l.Known = append(l.Known, a.Form(1i))
		}
	}
	return l, nil
}

// Copies returns the number of real members for each complex one.
func (l *Lifted) Copies() int {
	if l.Doubled {
		return 2
	}
	return 1
}

// Size returns the order of the real forms.
func (l *Lifted) Size() int { return 2 * l.n }

// Dim returns the number of real members.
func (l *Lifted) Dim() int { return l.Copies() * len(l.members) }

// Member returns a real member.
func (l *Lifted) Member(k int) mat.Matrix {
	if k%l.Copies() == 1 {
		return l.members[k/2].Form(1i)
	}
	return l.members[k/l.Copies()].Form(l.Factor)
}

// Explain makes an error about a real member name the complex one.
func (l *Lifted) Explain(err error) error {
	if k, ok := errors.AsType[basis.Dependent](err); ok {
		return k / basis.Dependent(l.Copies())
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
		if forms[k], err = realform.Covariance(name, r); err != nil {
			return nil, nil, err
		}
	}
	lifted, err := Lift(space, known)
	return forms, lifted, err
}
