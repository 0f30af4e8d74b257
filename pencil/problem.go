package pencil

import (
	"cmp"
	"fmt"
	"math"

	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/dense"
	"github.com/commutant/commutant/internal/matrix/realform"
	"github.com/commutant/commutant/internal/matrix/sparse"
	"github.com/commutant/commutant/internal/recovery/basis"
	"github.com/commutant/commutant/internal/recovery/commutator"
	"github.com/commutant/commutant/internal/recovery/eigenpairs"
)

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

func newProblem(space Space, s settings) (_ *problem, err error) {
	if len(s.knownComplex) > 0 {
		return nil, fmt.Errorf("%w: WithoutComplex needs a Hermitian solver", ErrArgument)
	}
	if s.count == 0 {
		if err := eigenpairs.CheckDense(space.Dim()); err != nil {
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
		if inside = append(inside, identity); s.doubled {
			inside = append(inside, turn(p.basis, identity))
		}
		if !s.noIdentity {
			p.identity = identity
		}
		if projected {
			if known = append(known, sparse.Identity(p.basis.N)); s.doubled {
				known = append(known, realform.Pair{Im: sparse.Identity(p.basis.N / 2)}.Form(1))
			}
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

func (p *problem) solve(op commutator.Operator, size magnitude) (*Solution, error) {
	// M is zero if R is white, and any scale will do.
	scale := cmp.Or(max(size.row, check.Eps*size.spectral), 1)
	low := eigenpairs.Problem{Operator: op, Exclude: p.exclude, Size: p.basis.N, Scale: scale * scale, Zero: kernelRule * size.spectral}
	copies := 1
	if p.doubled {
		copies = 2
	}
	s := &Solution{basis: p.basis, size: size, dim: low.Dim() / copies}
	if p.identity != nil {
		s.add(0, p.identity)
		s.dim++
	}
	count := eigenpairs.Best
	switch {
	case p.count == 0:
		count = low.Dim()
	case p.count > 0:
		count = copies * (min(p.count, s.dim) - len(s.norms))
	}
	pairs, err := eigenpairs.Solve(low, count)
	if err != nil {
		return nil, err
	}
	if p.doubled {
		pairs.Vectors = realform.Halve(pairs.Vectors, func(x []float64) []float64 { return turn(p.basis, x) })
	}
	for k := 0; k*copies < len(pairs.Values); k++ {
		s.add(math.Sqrt(pairs.Values[k*copies]), pairs.Vectors.Row(k))
	}
	return s, nil
}
