package pencil

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/basis"
	"github.com/commutant/commutant/internal/bracket"
	"github.com/commutant/commutant/internal/check"
	"github.com/commutant/commutant/internal/dense"
	"github.com/commutant/commutant/internal/lowest"
	"github.com/commutant/commutant/internal/sparse"
	"github.com/commutant/commutant/internal/vec"
)

// Solve returns the eigenpairs of the pencil of the symmetric matrix r over a
// space: all of them, unless an option asks for fewer.
//
// Small eigenvalues are refined through the commutator itself. A generator that
// commutes comes out to about 14 digits, with λ near 1e-30·‖R‖₂².
//
// For a sparse space of dimension d, M costs O(d² + n·d), and all pairs O(d³).
// A dense member costs O(n³). All pairs can be had up to d = [MaxSize]; the
// lowest of a banded space up to four times that, if iteration finds them.
func Solve(r mat.Matrix, space Space, options ...Option) (*Solution, error) {
	return SolveJoint([]mat.Matrix{r}, space, options...)
}

// SolveJoint is [Solve] for several covariances that share one generator. It
// minimises λ = Σ ‖[R_k,A]‖_F²/‖A‖_F², so scale a covariance to change its
// weight. Residuals are relative to the root of Σ ‖R_k‖_F².
func SolveJoint(rs []mat.Matrix, space Space, options ...Option) (*Solution, error) {
	if len(rs) == 0 {
		return nil, fmt.Errorf("%w: there is no covariance", ErrEmpty)
	}
	name := func(k int) string {
		if len(rs) == 1 {
			return "the covariance"
		}
		return fmt.Sprintf("covariance %d", k)
	}
	for k, r := range rs {
		if err := matchSpace(name(k), r, space); err != nil {
			return nil, err
		}
	}
	p, err := newProblem(space, options)
	if err != nil {
		return nil, err
	}
	covariances := make([]*check.Covariance, len(rs))
	var size magnitude
	for k, r := range rs {
		if covariances[k], err = check.NewCovariance(name(k), r); err != nil {
			return nil, err
		}
		if covariances[k].Frobenius > 0 {
			size.unit = max(size.unit, covariances[k].Unit)
		}
	}
	var sum bracket.Sum
	for _, c := range covariances {
		core, share := c.Core, 0.0
		if c.Frobenius > 0 {
			if share = c.Unit / size.unit; share != 1 {
				core = core.Clone()
				vec.Scale(core.Data, share, core.Data)
			}
		}
		size.frobenius = math.Hypot(size.frobenius, share*c.Frobenius)
		size.spectral = math.Hypot(size.spectral, share*c.Spectral)
		size.row = math.Hypot(size.row, share*c.RowNorm)
		sum = append(sum, bracket.New(core, p.basis))
	}
	return p.solve(sum, size)
}

// matchSpace refuses a covariance that the space does not fit or that is too large.
func matchSpace(name string, r mat.Matrix, space Space) error {
	n, err := check.Square(name, r)
	if err != nil {
		return err
	}
	if err := check.Entries(name, n, n); err != nil {
		return err
	}
	size, _, err := basis.Shape(space)
	if err != nil {
		return err
	}
	return check.SameSize("the space", size, name, n)
}

// magnitude holds norms of R, divided by unit.
type magnitude struct{ unit, frobenius, spectral, row float64 }

// kernelRule is the share of ‖R‖₂ below which ‖[R,A]‖_F/‖A‖_F counts as zero.
// Rounding leaves about 1e-15; the Slepian matrix has true values of 1e-9.
const kernelRule = 1e-11

// problem is a space, less what the options leave out.
type problem struct {
	settings
	basis   *basis.Basis
	exclude dense.Matrix
	// identity, if not nil, is excluded from the solve only to be put first afterwards.
	identity []float64
}

func newProblem(space Space, options []Option) (*problem, error) {
	s, err := newSettings(options)
	if err != nil {
		return nil, err
	}
	if s.count == 0 {
		if err := lowest.CheckDense(space.Dim()); err != nil {
			return nil, err
		}
	}
	p := &problem{settings: s}
	if p.basis, err = basis.New(space); err != nil {
		return nil, err
	}
	var inside [][]float64
	known := s.known
	for k, a := range known {
		x, err := p.basis.Locate(a, k)
		if err != nil {
			return nil, err
		}
		if x != nil {
			inside = append(inside, x)
		}
	}
	projected := len(inside) < len(known)
	if identity := p.basis.Identity(); identity != nil && (s.noIdentity || len(known) == 0) {
		inside = append(inside, identity)
		if !s.noIdentity {
			p.identity = identity
		}
		if projected {
			known = append(known, sparse.Identity(p.basis.N))
		}
	}
	if projected {
		inside = nil
		if p.basis, err = basis.Off(space, known); err != nil {
			return nil, err
		}
	}
	rows, kept := dense.New(len(inside), p.basis.Dim()), 0
	for _, x := range inside {
		copy(rows.Row(kept), x)
		if dense.Orthonormalize(rows.Row(kept), rows.RowSlice(0, kept), nil, 1e-12) {
			kept++
		}
	}
	p.exclude = rows.RowSlice(0, kept)
	return p, nil
}

func (p *problem) solve(op bracket.Operator, size magnitude) (*Solution, error) {
	// M is zero if R is white, and any scale will do.
	scale := cmp.Or(max(size.row, check.Eps*size.spectral), 1)
	low := lowest.Problem{Operator: op, Exclude: p.exclude, Size: p.basis.N, Scale: scale * scale, Zero: kernelRule * size.spectral}
	s := &Solution{basis: p.basis, size: size, dim: low.Dim()}
	if p.identity != nil {
		s.add(0, p.identity)
		s.dim++
	}
	count := lowest.Best
	switch {
	case p.count == 0:
		count = low.Dim()
	case p.count > 0:
		count = min(p.count, s.dim) - len(s.norms)
	}
	pairs, err := lowest.Solve(low, count)
	if err != nil {
		return nil, err
	}
	for k, value := range pairs.Values {
		s.add(math.Sqrt(value), pairs.Vectors.Row(k))
	}
	return s, nil
}
