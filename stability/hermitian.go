package stability

import (
	"cmp"
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/realform"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/spectrum"
)

// measureHermitian returns the facts of r's real form.
func measureHermitian(r mat.CMatrix) (facts, error) {
	form, err := realform.Covariance("the covariance", r)
	if err != nil {
		return facts{}, err
	}
	return measure(form)
}

// BoundByNormHermitian is [BoundByNorm] for a Hermitian r.
func BoundByNormHermitian(r mat.CMatrix, space pencil.ComplexSpace, errorNorm float64) (PencilBounds, error) {
	f, err := measureHermitian(r)
	if err != nil {
		return PencilBounds{}, err
	}
	scaled := realform.ViewOfForm(f.r.Dense())
	solution, err := pencil.SolveHermitian(scaled, space, pencil.WithoutIdentity(), pencil.Lowest(2))
	if err != nil {
		return PencilBounds{}, err
	}
	_, g, err := pencil.MatricesHermitian(scaled, space)
	if err != nil {
		return PencilBounds{}, err
	}
	gram, err := realform.Read("G", g)
	if err == nil {
		err = f.condition(gram.Form())
	}
	if err != nil {
		return PencilBounds{}, err
	}
	f.diagnosis, f.traceG = spectrum.Diagnose(solution), f.traceG/2
	return f.perturb(errorNorm)
}

// ExpectedErrorHermitian is [ExpectedError] for circular complex Gaussian observations. The formula is the same.
func ExpectedErrorHermitian(r mat.CMatrix, observations int) (float64, error) {
	f, err := measureHermitian(r)
	if err != nil {
		return 0, err
	}
	return f.expectedError(f.r.Sym().Trace()/2, observations)
}

// AcceptanceHermitian is [Acceptance] for a Hermitian estimate.
func AcceptanceHermitian(estimate mat.CMatrix, errorNorm float64) (Threshold, error) {
	form, err := realform.Covariance("the covariance", estimate)
	if err != nil {
		return Threshold{}, err
	}
	threshold, err := Acceptance(form, errorNorm)
	threshold.Residual *= math.Sqrt2
	return threshold, err
}

// JudgeHermitian is [Judge] for a Hermitian estimate.
func JudgeHermitian(estimate mat.CMatrix, space pencil.ComplexSpace, errorNorm float64) (Verdict, error) {
	threshold, err := AcceptanceHermitian(estimate, errorNorm)
	if err != nil {
		return NoMatch, err
	}
	solution, err := pencil.SolveHermitian(estimate, space, pencil.WithoutIdentity(), pencil.Lowest(2))
	if err != nil {
		return NoMatch, err
	}
	return threshold.verdict(solution), nil
}

// BoundKLTHermitian is [BoundKLT] for Hermitian matrices.
func BoundKLTHermitian(r, invariant mat.CMatrix, first, count int) (Bound, error) {
	form, err := realform.Covariance("the covariance", r)
	if err != nil {
		return Bound{}, err
	}
	n, _ := r.Dims()
	if err := cmp.Or(realform.SquareOf("the invariant matrix", invariant, "the covariance", n), checkModes(first, count, n)); err != nil {
		return Bound{}, err
	}
	near, err := realform.Covariance("the invariant matrix", invariant)
	if err != nil {
		return Bound{}, err
	}
	return BoundKLT(form, near, 2*first, 2*count)
}

// BoundBlockwiseHermitian is [BoundBlockwise] for a Hermitian r and complex sectors.
func BoundBlockwiseHermitian(r mat.CMatrix, sectors []mat.CMatrix, which, k int) (BlockBounds, error) {
	form, forms, err := realform.Sectors(r, sectors)
	if err == nil && 0 <= which && which < len(sectors) {
		_, size := sectors[which].Dims()
		err = check.Count("the number of modes", k, 1, size)
	}
	if err != nil {
		return BlockBounds{}, err
	}
	b, err := BoundBlockwise(form, forms, which, 2*k)
	// The real form holds every energy twice.
	b.Energy.Value /= 2
	b.FrobeniusEnergy.Value /= 2
	b.LinearEnergy.Value /= 2
	return b, err
}

// CommutesHermitian is [Commutes] for complex observations, which need not be circular.
func CommutesHermitian(ctx context.Context, x, a mat.CMatrix, options ...Option) (float64, error) {
	observations, err := realform.Read("the observations", x)
	if err != nil {
		return 0, err
	}
	s, rows, err := startResampling(observations.Rows().Dense(), options)
	if err == nil {
		err = realform.SquareOf("the generator", a, "an observation", rows.Cols/2)
	}
	if err != nil {
		return 0, err
	}
	generator, err := realform.Generator("the generator", a)
	if err != nil {
		return 0, err
	}
	// The real form of x·xᴴ is the sum of the outer products of x and of i·x.
	return commutes(ctx, s, realform.WithTimesI(rows), 2, generator.Form(1))
}
