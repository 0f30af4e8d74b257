package spectrum

import (
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/sparse"
	"github.com/commutant/commutant/pencil"
)

// IsProlate reports whether r has the prolate property over a space: some
// generator in it, other than a multiple of the identity, commutes with r and
// has a symmetric part with a simple spectrum. That generator fixes the whole
// KLT, as Slepian's matrix does, where a reflection only splits it in two.
// White noise, which singles out no generator, does not count.
func IsProlate(r mat.Matrix, space pencil.Space) (bool, error) {
	solution, err := pencil.Solve(r, space, pencil.WithoutIdentity(), pencil.Best())
	kernel := Diagnose(solution).KernelDim
	if kernel == 0 {
		return false, err
	}
	if white, err := IsWhite(r); white || err != nil {
		return false, err
	}
	a := sparse.Generic(kernel, solution.Generator)
	return IsSimple(sparse.Sum(space.Size(), []float64{0.5, 0.5}, a, a.T()))
}

// NotSinusoidal tries to certify that no KLT of r belongs to the sinusoidal
// family: the cosine, sine, Fourier and first-order Markov bases and those between them.
//
// Each of those is the eigenbasis of a symmetric tridiagonal matrix with
// corners, so the certificate holds if only the identity commutes with r over
// generators.CyclicTridiagonal. Without the corners the Fourier basis itself
// would pass. The margin is the least δ in that space, the identity apart. A
// false result proves nothing: the Slepian basis is not sinusoidal, yet has such a generator.
func NotSinusoidal(r mat.Matrix) (certified bool, margin float64, err error) {
	n, err := check.Square("the covariance", r)
	if err != nil {
		return false, 0, err
	}
	solution, err := pencil.Solve(r, generators.CyclicTridiagonal(n), pencil.WithoutIdentity(), pencil.Best())
	d := Diagnose(solution)
	return d.Match != None && d.KernelDim == 0, d.Residual, err
}
