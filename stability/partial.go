package stability

import (
	"cmp"
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/dense"
	"github.com/commutant/commutant/internal/matrix/sector"
)

// SectorResidual splits ‖[C,R]‖_F² among pairs of sectors, for the generator
// C = Σ charges[i]·P_i whose eigenspaces the sectors are. Entry (i, j) is
// (charges[i] − charges[j])²·‖P_i·R·P_j‖_F², and all entries add up to the whole.
func SectorResidual(r mat.Matrix, sectors []mat.Matrix, charges []float64) (*mat.SymDense, error) {
	s, err := sector.New(r, sectors)
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(check.SameSize("the list of charges", len(charges), "that of sectors", s.Len()), check.Finite("the charges", charges)); err != nil {
		return nil, err
	}
	shares := dense.New(s.Len(), s.Len())
	for i := range s.Len() {
		for j := range i {
			root := (charges[i] - charges[j]) * (vec.Norm(s.Block(i, j).Clone().Data) * s.Unit)
			shares.Set(j, i, root*root)
		}
	}
	if err := check.Unscale("the residual", shares.Data); err != nil {
		return nil, err
	}
	return shares.Sym(), nil
}

// PartialInvariance describes a symmetry on a subspace with the projector P.
type PartialInvariance struct {
	// Leakage is ‖P·R·(I−P)‖₂, by which R couples the subspace to the rest. Only
	// if it is zero are the modes of PRP also modes of R.
	Leakage float64
	// Escape is the largest ‖(I−P)·A·P‖_F/‖A‖_F over the generators. It is zero if they keep the subspace.
	Escape float64
	// Residual is the largest ‖[PRP, PAP]‖_F/(‖R‖_F·‖A‖_F).
	Residual float64
	// Invariant says that Escape and Residual are both below 1e-11.
	Invariant bool
}

// Invariance measures how nearly r is invariant under some generators on the
// subspace that the orthonormal columns of a matrix span. Without generators it gives the leakage alone.
func Invariance(r, subspace mat.Matrix, generators ...mat.Matrix) (PartialInvariance, error) {
	s, err := sector.Partial(r, subspace)
	if err != nil {
		return PartialInvariance{}, err
	}
	// outside returns the rows of V·m, less their parts within the subspace, and those parts.
	outside := func(m dense.Matrix) (out, in dense.Matrix) {
		out = dense.Product(s.Modes, dense.N, m, dense.T)
		in = dense.Product(out, dense.N, s.Modes, dense.T)
		dense.Mul(out, -1, in, dense.N, s.Modes, dense.N, 1)
		return out, in
	}
	var p PartialInvariance
	leak, _ := outside(s.Whole)
	if p.Leakage, err = spectralNorm(leak); err != nil {
		return PartialInvariance{}, err
	}
	p.Leakage *= s.Unit
	for k, generator := range generators {
		name := fmt.Sprintf("generator %d", k)
		if err := check.SquareOf(name, generator, "the covariance", s.Whole.Rows); err != nil {
			return PartialInvariance{}, err
		}
		a, _, err := check.Scaled(name, generator)
		if err == nil {
			err = check.Positive("the norm of "+name, vec.Norm(a.Data))
		}
		if err != nil {
			return PartialInvariance{}, err
		}
		out, in := outside(a)
		c := dense.Product(s.Form, dense.N, in, dense.N)
		dense.Mul(c, -1, in, dense.N, s.Form, dense.N, 1)
		p.Escape = max(p.Escape, vec.Norm(out.Data)/vec.Norm(a.Data))
		if size := vec.Norm(c.Data); size > 0 {
			p.Residual = max(p.Residual, size/vec.Norm(a.Data)/vec.Norm(s.Whole.Data))
		}
	}
	p.Invariant = max(p.Escape, p.Residual) < 1e-11
	return p, nil
}
