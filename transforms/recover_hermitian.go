package transforms

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/linalg/eigen"
	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/dense"
	"github.com/commutant/commutant/internal/matrix/realform"
	"github.com/commutant/commutant/internal/recovery/field"
	"github.com/commutant/commutant/internal/recovery/modes"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/transforms/internal/classical"
)

// RecoverHermitian is [Recover] for a Hermitian r. It takes O(n³). A generator
// that is normal but not Hermitian has a complex eigenbasis: the cyclic shift gives the DFT.
func RecoverHermitian(r mat.CMatrix, space pencil.ComplexSpace, options ...pencil.Option) (*ComplexTransform, error) {
	n, dim, err := field.Shape(space)
	if err != nil {
		return nil, err
	}
	best, err := search{n: n, dim: dim, copies: 2,
		member: func(k int) mat.Matrix { return generators.RealForm(space.Member(k)) },
		solve: func(members []int) (solved, error) {
			part := space
			if members != nil {
				part = subspace[mat.CMatrix]{space, members}
			}
			s, err := pencil.SolveHermitian(r, part, recoveryOptions(options)...)
			return solved{s, func(k int) mat.Matrix { return realform.View(s.Generator(k)).Form(math.Sqrt2 / 2) }}, err
		}}.best()
	if err != nil {
		return nil, err
	}
	form, err := realform.Covariance("the covariance", r)
	if err != nil {
		return nil, err
	}
	c, err := check.NewCovariance("the covariance", form)
	if err != nil {
		return nil, err
	}
	generator := realform.FromForm(best.generator, complex(math.Sqrt2*modes.Direction(c, best.generator), 0))
	m, err := modes.Diagonalize(c, c, generator.HermitianForm(), best.fit)
	if err != nil {
		return nil, err
	}
	t := fromComplexModes(fixPhases(realform.Halve(m.Vectors, realform.Turn)), everyOther(m.Variances))
	t.generator, t.real.diagnosis = generator, Diagnosis{best.Diagnosis, m.Parts}
	return t, nil
}

func fixPhases(vectors dense.Matrix) dense.Matrix {
	for k := range vectors.Rows {
		realform.FixPhase(realform.Complexes(vectors.Row(k)))
	}
	return vectors
}

// eigenbasis returns the ascending eigenvalues of sign·h, and its eigenvectors. It overwrites h.
func eigenbasis(h realform.Dense, sign float64) ([]float64, dense.Matrix, error) {
	vec.Scale(h.Re.Data, sign, h.Re.Data)
	vec.Scale(h.Im.Data, sign, h.Im.Data)
	values, re, im, err := eigen.Hermitian(h.Re, h.Im)
	if err != nil {
		return nil, dense.Matrix{}, err
	}
	return values, fixPhases(realform.Dense{Re: re, Im: im}.Rows()), nil
}

// KLTHermitian is [KLT] for a Hermitian r.
func KLTHermitian(r mat.CMatrix) (*ComplexTransform, error) {
	h, err := realform.Hermitian("the covariance", r)
	if err != nil {
		return nil, err
	}
	variances, vectors, err := eigenbasis(h, -1)
	if err != nil {
		return nil, err
	}
	vec.Scale(variances, -1, variances)
	modes.Order(variances, nil, len(variances))
	return fromComplexModes(vectors, variances), nil
}

// FromComplexGenerator is [FromGenerator] for a complex generator. If that is
// normal, the modes are its eigenvectors, by rising Re λ + Im λ/π.
func FromComplexGenerator(a mat.CMatrix) (*ComplexTransform, error) {
	n, err := realform.Square("the generator", a)
	if err == nil {
		err = realform.Entries("the basis", n, n)
	}
	if err != nil {
		return nil, err
	}
	generator, err := realform.Generator("the generator", a)
	if err != nil {
		return nil, err
	}
	h, err := realform.Read("the generator", realform.ViewOfForm(generator.HermitianForm()))
	if err != nil {
		return nil, err
	}
	_, vectors, err := eigenbasis(h, 1)
	if err != nil {
		return nil, err
	}
	t := fromComplexModes(vectors, nil)
	t.generator = generator.Copy()
	return t, nil
}

// FromComplexBasis is [FromBasis] for complex modes.
func FromComplexBasis(u mat.CMatrix) (*ComplexTransform, error) {
	form, err := realform.Modes("the basis", u)
	if err != nil {
		return nil, err
	}
	return new(ComplexTransform).with(FromBasis(form))
}

// DFT returns the unitary discrete Fourier transform: mode k is exp(2πi·jk/n)/√n.
// It takes O(n log n) at every length, and stores no basis.
func DFT(n int) (*ComplexTransform, error) {
	if err := check.Length(n); err != nil {
		return nil, err
	}
	plan := unitaryFFT{classical.NewFFT(n), 1 / math.Sqrt(float64(n))}
	return &ComplexTransform{newTransform(2*n, 2*n, planned{size: 2 * n, plan: plan}), generators.ComplexMatrix(generators.Shift(n))}, nil
}

// unitaryFFT is the DFT as a plan on alternating parts.
type unitaryFFT struct {
	fft   *classical.FFT
	scale float64
}

func (u unitaryFFT) Forward(dst, src []float64) {
	u.fft.Forward(realform.Complexes(dst), realform.Complexes(src))
	vec.Scale(dst, u.scale, dst)
}

func (u unitaryFFT) Inverse(dst, src []float64) {
	u.fft.Inverse(realform.Complexes(dst), realform.Complexes(src))
	vec.Scale(dst, u.scale, dst)
}
