package timefreq

import (
	"cmp"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/realform"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/spectrum"
)

// Recover returns the Hamiltonian that comes nearest to commuting with the
// Hermitian r, of order 3 or more, in O(n³). It has 2·XX² + 2·PP² + XP² = 1, and
// the first coefficient above a thousandth of the largest is positive. For the
// transform, pass [Hamiltonians] to transforms.RecoverHermitian.
//
// Read the diagnosis first. In a tie, as for white noise, the Hamiltonian is
// only one of several. A kernel that was sampled from the continuum matches
// exactly only if it dies out inside the grid's square, as [Mehler] can. One
// that does not, such as a stationary kernel, must be wrapped as the grid is.
func Recover(r mat.CMatrix) (Hamiltonian, spectrum.Diagnosis, error) {
	solution, err := solve(r)
	if err != nil {
		return Hamiltonian{}, spectrum.Diagnosis{}, err
	}
	c := solution.Coefficients(0)
	return Hamiltonian{real(c[0]), real(c[1]), real(c[2])}.unit(), spectrum.Diagnose(solution), nil
}

func solve(r mat.CMatrix) (*pencil.ComplexSolution, error) {
	n, err := realform.Square("the covariance", r)
	if err != nil {
		return nil, err
	}
	space, err := Hamiltonians(n)
	if err != nil {
		return nil, err
	}
	return pencil.SolveHermitian(r, space)
}

// Mehler returns the kernel of exp(−beta·H), for H the [Oscillator] of a scale
// s > 0 and a chirp rate g, and beta > 0. With u = t/s and v = t′/s it is
//
//	exp(−((u² + v²)·cosh β − 2uv)/(2·sinh β) + i·g·(t² − t′²)/2) / (s·√(2π·sinh β)),
//
// at the [Times] of the grid, times their spacing. Its eigenvalues are
// exp(−β(m+½)), as far as the grid holds the modes.
func Mehler(n int, scale, chirp, beta float64) (*mat.CDense, error) {
	err := cmp.Or(checkSize(n), check.Positive("the scale", scale), check.Real("the chirp rate", chirp), check.Positive("beta", beta))
	if err != nil {
		return nil, err
	}
	t, tanh := times(n), math.Tanh(beta/2)
	peak := spacing(n) / scale * math.Exp(-beta/2) / math.Sqrt(-math.Pi*math.Expm1(-2*beta))
	r := realform.New(n, n)
	for j := range n {
		for k := range n {
			sum, difference := t[j]+t[k], t[j]-t[k]
			along, across := sum/scale, difference/scale
			r.Set(j, k, cmplx.Rect(peak*math.Exp(-(along*along*tanh+across*across/tanh)/4), chirp*sum*difference/2))
		}
	}
	rows := r.Rows()
	if err := check.Unscale("the covariance", rows.Data); err != nil {
		return nil, err
	}
	return realform.FromRows(rows), nil
}
