package transforms

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/matrix/sparse"
	"github.com/commutant/commutant/internal/recovery/modes"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/spectrum"
)

// search looks for the best generator in a real or a complex space. It returns a complex one in its real form.
type search struct {
	// A real form has two copies of each of the n indices.
	n, dim, copies int
	member         func(k int) mat.Matrix
	// solve solves the pencil over some members, or over all for nil.
	solve func(members []int) (solved, error)
}

type solved struct {
	solution  spectrum.Solution
	generator func(k int) mat.Matrix
}

// found is the best generator, and how it fits.
type found struct {
	generator mat.Matrix
	fit       modes.Fit
	spectrum.Diagnosis
}

func (s search) best() (found, error) {
	all, err := s.solve(nil)
	d := spectrum.Diagnose(all.solution)
	switch size := s.copies * s.n; {
	case err != nil:
		return found{}, err
	case d.Match == spectrum.None:
		return found{sparse.Sum(size, []float64{1 / math.Sqrt(float64(size))}, sparse.Identity(size)), modes.Exact, d}, nil
	case d.KernelDim == 0:
		return found{all.generator(0), modes.Approximate, d}, nil
	case d.KernelDim == 1:
		return found{all.generator(0), modes.Exact, d}, nil
	}
	a, err := s.jacobi()
	if a != nil || err != nil {
		return found{a, modes.Exact, d}, err
	}
	return found{sparse.Generic(d.KernelDim, all.generator), modes.Mixture, d}, nil
}

// jacobi returns the one tridiagonal generator of a wider space that commutes, if
// it has a simple spectrum. Its powers commute too, but it alone keeps its
// eigenvalues apart and in the order of the modes.
func (s search) jacobi() (mat.Matrix, error) {
	var members []int
	for k := range s.dim {
		if sparse.Bandwidth(s.member(k)) < 2*s.copies {
			members = append(members, k)
		}
	}
	if len(members) == 0 || len(members) == s.dim {
		return nil, nil
	}
	narrow, err := s.solve(members)
	if err != nil || spectrum.Diagnose(narrow.solution).Match != spectrum.Exact {
		return nil, err
	}
	a := narrow.generator(0)
	if parts, err := modes.Parts(a); parts < s.n {
		return nil, err
	}
	return a, nil
}

// recoveryOptions returns the user's options, with those that a recovery needs.
func recoveryOptions(options []pencil.Option) []pencil.Option {
	return append(slices.Clip(options), pencil.WithoutIdentity(), pencil.Best())
}

// subspace is the span of some members of a space whose members have the type M.
type subspace[M any] struct {
	whole interface {
		Size() int
		Member(k int) M
	}
	members []int
}

func (s subspace[M]) Size() int { return s.whole.Size() }

func (s subspace[M]) Dim() int { return len(s.members) }

func (s subspace[M]) Member(k int) M { return s.whole.Member(s.members[k]) }
