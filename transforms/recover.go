package transforms

import (
	"errors"
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/sparse"
	"github.com/commutant/commutant/internal/recovery/basis"
	"github.com/commutant/commutant/internal/recovery/modes"
	"github.com/commutant/commutant/pencil"
)

// Recover finds the generator in a space that comes nearest to commuting with
// the symmetric matrix r, the identity apart, and returns its eigenbasis.
//
// Read [Transform.Diagnosis] before you rely on it. If a generator commutes,
// the transform is the KLT of r, to about 1e-11 of the largest variance, and its modes
// are right even where the variances tie. Otherwise it is only as good as the
// space; coding.Penalty says what that costs. Where several generators commute,
// Recover takes the tridiagonal one if there is just one and its spectrum is
// simple, and otherwise a mixture of them. If the space holds only the identity,
// the result is the KLT, and the match is spectrum.None. The option
// pencil.Without leaves more generators out.
//
// The generator has unit Frobenius norm, and the sign that makes its
// eigenvalues tend to rise with the variances. Where its eigenvalues repeat,
// r is diagonalised within each eigenspace. For one that is not symmetric, see [FromGenerator].
//
// An exact tridiagonal match takes O(n²) in the usual case, and memory for one
// n×n matrix beside r. Anything else takes O(n³): a few times as long as [KLT].
// The option pencil.WithContext lets the search be cancelled.
func Recover(r mat.Matrix, space pencil.Space, options ...pencil.Option) (*Transform, error) {
	t, err := recoverAll(r, space, options)
	if errors.Is(err, check.ErrTooLarge) {
		err = fmt.Errorf("%w; RecoverLeading finds the leading modes at larger sizes", err)
	}
	return t, err
}

func recoverAll(r mat.Matrix, space pencil.Space, options []pencil.Option) (*Transform, error) {
	n, _, err := basis.Shape(space)
	if err == nil {
		err = check.SquareOf("the covariance", r, "the space", n)
	}
	if err != nil {
		return nil, err
	}
	c, err := check.NewCovariance("the covariance", r)
	if err != nil {
		return nil, err
	}
	best, err := bestGenerator(realSearch{c, space, recoveryOptions(options)})
	if err != nil {
		return nil, err
	}
	a := best.generator
	if modes.Direction(c, a) < 0 {
		a = sparse.Sum(n, []float64{-1}, a)
	}
	m, err := modes.Diagonalize(r, c, a, best.fit)
	if err != nil {
		return nil, err
	}
	t := fromModes(m)
	t.generator, t.diagnosis = a, Diagnosis{Diagnosis: best.Diagnosis, Parts: m.Parts}
	return t, nil
}

// realSearch is the search for a symmetric covariance.
type realSearch struct {
	r mat.Matrix
	pencil.Space
	options []pencil.Option
}

func (s realSearch) identity() mat.Matrix { return unitIdentity(s.Size()) }

func (s realSearch) isTridiagonal(k int) bool { return sparse.Bandwidth(s.Member(k)) <= 1 }

func (s realSearch) parts(a mat.Matrix) (int, error) { return modes.Parts(a) }

func (s realSearch) residual(a mat.Matrix) (float64, error) { return pencil.Residual(s.r, a) }

func (s realSearch) solve(members []int) (solved, error) {
	space := s.Space
	if members != nil {
		space = subspace[mat.Matrix]{space, members}
	}
	solution, err := pencil.Solve(s.r, space, s.options...)
	return solved{solution, solution.Generator}, err
}
