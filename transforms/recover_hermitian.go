package transforms

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/matrix/realform"
	"github.com/commutant/commutant/internal/recovery/field"
	"github.com/commutant/commutant/internal/recovery/modes"
	"github.com/commutant/commutant/pencil"
)

// RecoverHermitian is [Recover] for a Hermitian r. A generator that is normal
// but not Hermitian has a complex eigenbasis: the cyclic shift gives the DFT.
func RecoverHermitian(r mat.CMatrix, space pencil.ComplexSpace, options ...pencil.Option) (*ComplexTransform, error) {
	n, _, err := field.Shape(space)
	if err == nil {
		err = realform.SquareOf("the covariance", r, "the space", n)
	}
	if err != nil {
		return nil, err
	}
	c, err := realform.NewChecked("the covariance", r)
	if err != nil {
		return nil, err
	}
	best, err := bestGenerator(complexSearch{c, space, recoveryOptions(options)})
	if err != nil {
		return nil, err
	}
	generator := realform.FromForm(best.generator, complex(math.Sqrt2*modes.Direction(c.Copy, best.generator), 0))
	m, err := modes.DiagonalizeHermitian(r, c, generator.HermitianForm(), best.fit)
	if err != nil {
		return nil, err
	}
	t := &ComplexTransform{real: fromModes(m)}
	t.generator, t.real.diagnosis = generator, Diagnosis{Diagnosis: best.Diagnosis, Parts: m.Parts}
	return t, nil
}

// complexSearch is the search for a Hermitian covariance. Its generators are real forms.
type complexSearch struct {
	r mat.CMatrix
	pencil.ComplexSpace
	options []pencil.Option
}

func (s complexSearch) identity() mat.Matrix { return unitIdentity(2 * s.Size()) }

func (s complexSearch) isTridiagonal(k int) bool { return realform.View(s.Member(k)).Bandwidth() <= 1 }

func (s complexSearch) parts(form mat.Matrix) (int, error) {
	return modes.PartsHermitian(realform.FromForm(form, 1).HermitianForm())
}

func (s complexSearch) residual(form mat.Matrix) (float64, error) {
	return pencil.ResidualHermitian(s.r, realform.FromForm(form, 1))
}

func (s complexSearch) solve(members []int) (solved, error) {
	space := s.ComplexSpace
	if members != nil {
		space = subspace[mat.CMatrix]{space, members}
	}
	solution, err := pencil.SolveHermitian(s.r, space, s.options...)
	return solved{solution, func(k int) mat.Matrix { return realform.View(solution.Generator(k)).Form(math.Sqrt2 / 2) }}, err
}
