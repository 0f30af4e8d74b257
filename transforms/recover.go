package transforms

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/basis"
	"github.com/commutant/commutant/internal/check"
	"github.com/commutant/commutant/internal/modes"
	"github.com/commutant/commutant/internal/sparse"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/spectrum"
)

// Diagnosis says how well a recovered generator fits. The identity does not count in it.
type Diagnosis struct {
	spectrum.Diagnosis
	// Parts is the number of distinct eigenvalues of the generator. If it is n,
	// the generator alone fixed every mode. A reflection has two, and within
	// each the modes come from R.
	Parts int
}

// Diagnosis returns what [Recover] found. For other transforms its Match is spectrum.None.
func (t *Transform) Diagnosis() Diagnosis { return t.diagnosis }

// Recover finds the generator in a space that comes nearest to commuting with
// the symmetric matrix r, the identity apart, and returns its eigenbasis.
//
// Read [Transform.Diagnosis] before you rely on it. If a generator commutes,
// the transform is the KLT of r, and its modes are right even where the
// variances tie. Otherwise it is only as good as the space; coding.Penalty says
// what that costs. Where several generators commute, Recover takes the
// tridiagonal one if there is just one, and otherwise a mixture of them. If the
// space holds only the identity, the result is the KLT, and the match is spectrum.None.
//
// The generator has unit Frobenius norm, and the sign that makes its
// eigenvalues tend to rise with the variances. Where its eigenvalues repeat,
// r is diagonalised within each eigenspace. For one that is not symmetric, see [FromGenerator].
//
// An exact tridiagonal match takes O(n²) in the usual case, and memory for one
// n×n matrix beside r. Anything else takes O(n³).
func Recover(r mat.Matrix, space pencil.Space) (*Transform, error) {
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
	a, diagnosis, err := bestGenerator(c, space)
	if err != nil {
		return nil, err
	}
	if modes.Direction(c, a) < 0 {
		a = sparse.Sum(n, []float64{-1}, a)
	}
	m, err := modes.Diagonalize(r, c, a, diagnosis.KernelDim > 0)
	if err != nil {
		return nil, err
	}
	t := fromModes(m)
	t.generator, t.diagnosis = a, Diagnosis{diagnosis, m.Parts}
	return t, nil
}

func bestGenerator(r *check.Covariance, space pencil.Space) (mat.Matrix, spectrum.Diagnosis, error) {
	solution, err := pencil.Solve(r, space, pencil.WithoutIdentity(), pencil.Best())
	d := spectrum.Diagnose(solution)
	switch {
	case err != nil:
		return nil, d, err
	case d.Match == spectrum.None:
		return sparse.Sum(r.Size(), []float64{1 / math.Sqrt(float64(r.Size()))}, sparse.Identity(r.Size())), d, nil
	case d.KernelDim <= 1:
		return solution.Generator(0), d, nil
	}
	// The powers of a tridiagonal generator commute too. It alone keeps its
	// eigenvalues apart and in the order of the modes.
	if narrow := tridiagonalPart(space); 0 < narrow.Dim() && narrow.Dim() < space.Dim() {
		a, inner, err := bestGenerator(r, narrow)
		if err != nil || inner.Match == spectrum.Exact {
			return a, d, err
		}
	}
	return sparse.Generic(d.KernelDim, solution.Generator), d, nil
}

// subspace is the span of some members of a space.
type subspace struct {
	pencil.Space
	members []int
}

func (s subspace) Dim() int { return len(s.members) }

func (s subspace) Member(k int) mat.Matrix { return s.Space.Member(s.members[k]) }

func tridiagonalPart(space pencil.Space) subspace {
	part := subspace{Space: space}
	for k := range space.Dim() {
		if sparse.Bandwidth(space.Member(k)) <= 1 {
			part.members = append(part.members, k)
		}
	}
	return part
}
