package transforms

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/sparse"
	"github.com/commutant/commutant/spectrum"
)

// search looks for the best generator in a real or a complex space. It returns a complex one in its real form.
type search struct {
	size, dim   int
	tridiagonal func(member int) bool
	// solve solves the pencil over some members, or over all for nil.
	solve func(members []int) (solved, error)
}

type solved struct {
	solution  spectrum.Solution
	generator func(k int) mat.Matrix
}

func (s search) best() (mat.Matrix, spectrum.Diagnosis, error) {
	all, err := s.solve(nil)
	d := spectrum.Diagnose(all.solution)
	switch {
	case err != nil:
		return nil, d, err
	case d.Match == spectrum.None:
		return sparse.Sum(s.size, []float64{1 / math.Sqrt(float64(s.size))}, sparse.Identity(s.size)), d, nil
	case d.KernelDim <= 1:
		return all.generator(0), d, nil
	}
	// The powers of a tridiagonal generator commute too. It alone keeps its
	// eigenvalues apart and in the order of the modes.
	var members []int
	for k := range s.dim {
		if s.tridiagonal(k) {
			members = append(members, k)
		}
	}
	if 0 < len(members) && len(members) < s.dim {
		narrow, err := s.solve(members)
		if err != nil {
			return nil, d, err
		}
		if spectrum.Diagnose(narrow.solution).Match == spectrum.Exact {
			return narrow.generator(0), d, nil
		}
	}
	return sparse.Generic(d.KernelDim, all.generator), d, nil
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
