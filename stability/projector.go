package stability

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/linalg/eigen"
	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/sector"
)

// BoundKLT bounds how far some KLT modes of r are from those of a nearby
// symmetric matrix, such as its group average: an approximate symmetry gives an
// approximate KLT.
//
// The modes are count from first on, by falling variance. If η parts their
// variances in the invariant matrix from its others, and ε = ‖r − invariant‖₂ is
// below η/2, the projectors onto the two spans differ by at most 2ε/η in norm.
func BoundKLT(r, invariant mat.Matrix, first, count int) (Bound, error) {
	f, err := measure(r)
	if err != nil {
		return Bound{}, err
	}
	n := f.r.Rows
	if err := cmp.Or(check.SquareOf("the invariant matrix", invariant, "the covariance", n), checkModes(first, count, n)); err != nil {
		return Bound{}, err
	}
	near, err := check.Symmetric("the invariant matrix", invariant)
	if err == nil {
		err = check.Unscale("the invariant matrix", near.Data, 1/f.unit)
	}
	if err != nil {
		return Bound{}, err
	}
	values, err := eigen.Values(near)
	if err != nil {
		return Bound{}, err
	}
	vec.Axpy(near.Data, -1, f.r.Data)
	distance, err := symmetricNorm(near)
	lo, hi := n-first-count, n-first
	gap := separation(values[lo:hi], values[:lo], values[hi:])
	return sineBound(2*distance/gap, separated(distance, gap, f.norm)), err
}

func checkModes(first, count, n int) error {
	return cmp.Or(check.Count("the first mode", first, 0, n-1), check.Count("the number of modes", count, 1, n-first))
}

// separation returns the least distance from a value in the cluster to one in the rest.
func separation(cluster []float64, rest ...[]float64) float64 {
	gap := math.Inf(1)
	for _, others := range rest {
		for _, v := range others {
			for _, u := range cluster {
				gap = min(gap, math.Abs(u-v))
			}
		}
	}
	return gap
}

// separated reports whether a gap is more than twice an error, and more than the rounding of a norm.
func separated(errorNorm, gap, norm float64) bool { return gap > 2*errorNorm+1e-14*norm }

// BlockBounds compare the k strongest modes within one sector to the KLT modes
// that they turn into once the couplings E between all sectors are restored.
// All rest on the hypothesis ‖E‖₂ < η/2.
type BlockBounds struct {
	// Leakage is ℓ = ‖P·R·(I−P)‖₂ for the sector's projector P, and Coupling is ‖E‖₂.
	Leakage, Coupling float64
	// Separation is η, the distance from the k variances to all others in all sectors.
	Separation float64
	// Projector bounds the norm of the difference of the two projectors by 2ℓ/η.
	Projector Bound
	// Energy bounds the difference between the energies that the two sets of modes
	// hold by 4k·s·ℓ²/η², where s is the spread of R's eigenvalues.
	// FrobeniusEnergy has the squared Frobenius norm of the leakage in place of k·ℓ².
	Energy, FrobeniusEnergy Bound
	// LinearEnergy bounds that difference by 4k·‖R‖₂·ℓ/η, if R is also semidefinite.
	LinearEnergy Bound
}

// BoundBlockwise returns the bounds for the k strongest modes of sectors[which]. The
// sectors together must make a basis; see generators.Sectors.
func BoundBlockwise(r mat.Matrix, sectors []mat.Matrix, which, k int) (BlockBounds, error) {
	s, err := sector.New(r, sectors)
	if err == nil {
		err = s.Index(which)
	}
	if err == nil {
		err = check.Count("the number of modes", k, 1, s.Block(which, which).Rows)
	}
	if err != nil {
		return BlockBounds{}, err
	}
	var cluster []float64
	var rest [][]float64
	couplings := s.Form.Clone()
	for i := range s.Len() {
		values, err := eigen.Values(s.Block(i, i))
		if err != nil {
			return BlockBounds{}, err
		}
		if i == which {
			values, cluster = values[:len(values)-k], values[len(values)-k:]
		}
		rest = append(rest, values)
		for row := s.Starts[i]; row < s.Starts[i+1]; row++ {
			clear(couplings.Row(row)[s.Starts[i]:s.Starts[i+1]])
		}
	}
	leak := couplings.RowSlice(s.Starts[which], s.Starts[which+1]).Clone()
	leakage, err1 := spectralNorm(leak)
	coupling, err2 := symmetricNorm(couplings)
	values, err3 := eigen.Values(s.Whole)
	if err := cmp.Or(err1, err2, err3); err != nil {
		return BlockBounds{}, err
	}
	gap, norm := separation(cluster, rest...), vec.MaxAbs(values)
	spread, holds := values[len(values)-1]-values[0], separated(coupling, gap, norm)
	share, frobeniusShare := leakage/gap, vec.Norm(leak.Data)/gap
	return BlockBounds{
		Leakage: leakage * s.Unit, Coupling: coupling * s.Unit, Separation: gap * s.Unit,
		Projector:       sineBound(2*share, holds),
		Energy:          bound(4*float64(k)*spread*share*share*s.Unit, holds),
		FrobeniusEnergy: bound(4*spread*frobeniusShare*frobeniusShare*s.Unit, holds),
		LinearEnergy:    bound(4*float64(k)*norm*share*s.Unit, holds && values[0] >= -1e-14*norm),
	}, nil
}
