package pencil

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/recovery/basis"
	"github.com/commutant/commutant/internal/recovery/commutator"
	"github.com/commutant/commutant/internal/recovery/field"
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
	s, err := newSettings(options)
	if err != nil {
		return nil, err
	}
	return solveJoint(rs, space, field.Real{}, s)
}

func solveJoint(rs []mat.Matrix, space Space, f field.Field, s settings) (*Solution, error) {
	if s.zeroMean {
		return nil, fmt.Errorf("%w: ZeroMean is for SolveObservations", ErrArgument)
	}
	if len(rs) == 0 {
		return nil, fmt.Errorf("%w: there is no covariance", ErrEmpty)
	}
	for k, r := range rs {
		if err := matchSpace(check.CovarianceName(k, len(rs)), r, space); err != nil {
			return nil, err
		}
	}
	p, err := newProblem(space, f, s)
	if err != nil {
		return nil, err
	}
	covariances := make([]*check.Covariance, len(rs))
	var size magnitude
	for k, r := range rs {
		if covariances[k], err = check.NewCovariance(check.CovarianceName(k, len(rs)), r); err != nil {
			return nil, err
		}
		if covariances[k].Frobenius > 0 {
			size.unit = max(size.unit, covariances[k].Unit)
		}
	}
	var sum commutator.Sum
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
		sum = append(sum, commutator.New(core, p.basis))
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
