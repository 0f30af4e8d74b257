package transforms

import (
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/dense"
	"github.com/commutant/commutant/internal/matrix/sparse"
	"github.com/commutant/commutant/internal/recovery/modes"
)

// KLT returns the Karhunen–Loève transform of the symmetric matrix r: its
// eigenvectors, with its eigenvalues as their variances. It takes O(n³).
//
// Where eigenvalues agree to rounding, the modes are just some orthonormal
// basis of their span. [Recover] tells them apart if r has a generator.
func KLT(r mat.Matrix) (*Transform, error) {
	m, unit, err := check.ScaledSymmetric("the covariance", r)
	if err != nil {
		return nil, err
	}
	klt, err := modes.KLT(m)
	if err == nil {
		err = check.Unscale("a variance", klt.Variances, unit)
	}
	if err != nil {
		return nil, err
	}
	return fromModes(klt), nil
}

// FromBasis returns the transform whose modes are the columns of u, in their
// order and with their signs. They must be orthonormal to 1e-8.
func FromBasis(u mat.Matrix) (*Transform, error) {
	vectors, err := check.Modes("the basis", u)
	if err != nil {
		return nil, err
	}
	return fromModes(modes.Modes{Vectors: vectors}), nil
}

// FromGenerator returns the eigenbasis of a symmetric generator, by rising
// eigenvalue. It takes O(n²) for a tridiagonal [mat.Symmetric], and otherwise O(n³).
//
// A generator S + K with a skew part K has no real orthonormal eigenbasis, and
// stands for S + γ·KᵀK with an irrational γ. That commutes with every covariance
// that the generator does. For a permutation or a skew-symmetric matrix, its
// eigenspaces are those on which the generator turns by one angle.
func FromGenerator(a mat.Matrix) (*Transform, error) {
	g, err := modes.NewGenerator(a, 1)
	if err != nil {
		return nil, err
	}
	_, vectors, err := g.Eigen(dense.Matrix{})
	if err != nil {
		return nil, err
	}
	dense.FixSigns(vectors)
	t := fromModes(modes.Modes{Vectors: vectors})
	t.generator = sparse.Sum(t.size, []float64{1}, a)
	return t, nil
}
