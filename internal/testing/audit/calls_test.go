package audit

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/coding"
	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	"github.com/commutant/commutant/generators/perm"
	"github.com/commutant/commutant/graphaut"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/spectrum"
	"github.com/commutant/commutant/stability"
	"github.com/commutant/commutant/stability/sample"
	"github.com/commutant/commutant/transforms"
	"github.com/commutant/commutant/transforms/continuum"
	"github.com/commutant/commutant/transforms/continuum/dunkl"
	"github.com/commutant/commutant/transforms/continuum/harmonic"
	"github.com/commutant/commutant/transforms/continuum/timefreq"
	"github.com/commutant/commutant/transforms/isotypic"
	"github.com/commutant/commutant/transforms/matrixpoly"
)

// fixture holds good arguments of one size.
type fixture struct {
	ctx           context.Context
	n             int
	r, a, b, u, x mat.Matrix // a covariance, two generators, a basis, and observations
	rc, ac, xc    mat.CMatrix
	space         pencil.Space
	complexSpace  pencil.ComplexSpace
	sectors       []mat.Matrix
	ones          []float64
}

// calls returns a call of every exported function that can fail, on input of size n.
func calls(ctx context.Context, n int) []call {
	random := kit.Rand(1)
	f := fixture{ctx: ctx, n: n, r: kit.Must(models.AR1(n, 0.5)), a: generators.Dirichlet(n), b: generators.Reflection(n),
		u: kit.Orthogonal(random, n), x: kit.Gaussian(random, 10, n), xc: kit.CGaussian(random, 10, n),
		space: generators.Tridiagonal(n), complexSpace: generators.HermitianTridiagonal(n), ones: slices.Repeat([]float64{1}, n)}
	f.rc, f.ac = kit.Chirped(f.r), kit.Chirped(f.a)
	for k := range n {
		f.sectors = append(f.sectors, kit.Eye(n).ColView(k))
	}
	return slices.Concat(f.pencil(), f.generators(), f.spectrum(), f.stability(), f.groups(), f.transforms(), f.fitting(), f.continuum(), f.coding())
}

func (f fixture) complexSectors() (sectors []mat.CMatrix) {
	for _, s := range f.sectors {
		sectors = append(sectors, generators.ComplexMatrix(s))
	}
	return sectors
}

func (f fixture) pencil() []call {
	start, times := slices.Repeat([]float64{1}, f.space.Dim()), []float64{0.01}
	return []call{
		of(pencil.Commutator, f.r, f.a), of(pencil.DoubleCommutator, f.r, f.a), of(pencil.Residual, f.r, f.a),
		of(pencil.Matrices, f.r, f.space), of(pencil.Solve, f.r, f.space), of(pencil.SolveJoint, []mat.Matrix{f.r, f.a}, f.space),
		of(pencil.SolveObservations, f.x, f.space),
		of(pencil.Flow, f.r, f.space, start, times).anySize(3), of(pencil.PlainFlow, f.r, f.space, start, times).anySize(3),
		of(pencil.CommutatorHermitian, f.rc, f.ac), of(pencil.DoubleCommutatorHermitian, f.rc, f.ac), of(pencil.ResidualHermitian, f.rc, f.ac),
		of(pencil.MatricesHermitian, f.rc, f.complexSpace), of(pencil.SolveHermitian, f.rc, f.complexSpace),
		of(pencil.SolveJointHermitian, []mat.CMatrix{f.rc, f.ac}, f.complexSpace),
	}
}

func (f fixture) generators() []call {
	n := f.n
	return []call{
		of(generators.Slepian, n, 0.1), of(generators.Hahn, n, 1.0, 2.0), of(generators.DualHahn, n, 1.0, 2.0), of(generators.Krawtchouk, n, 0.3),
		of(generators.Racah, n, 9.0, 1.0, 2.0), of(generators.ScaleCoupling, n, 1), of(generators.Multiscale, n, 0.7, 0.1),
		of(generators.Span, f.a, f.b), of(generators.ComplexSpan, f.ac, f.rc), of(generators.Pattern, f.a).anySize(0),
		of(generators.Members, f.space).anySize(0), of(generators.Combination, generators.Diagonal(n), f.ones), of(generators.Sectors, n, []int{0}),
		of(models.Sinc, n, 0.1), of(models.AR1, n, 0.5), of(models.MixedKernel, n, 2.0, 0.5), of(models.FractionalBrownian, n, 0.7),
		of(models.Function, f.a, math.Cos).anySize(0), of(models.FunctionHermitian, f.ac, math.Cos).anySize(0),
		of(models.Heat, f.a, 0.3).anySize(0), of(models.Diffusion, f.a, 0.3).anySize(0), of(models.Mixture, []float64{1, 2}, f.r, f.a),
	}
}

func (f fixture) spectrum() []call {
	return []call{
		of(spectrum.KernelDim, f.r, f.space), of(spectrum.SumRule, f.r, f.space), of(spectrum.IsProlate, f.r, f.space),
		of(spectrum.NormBound, f.r).anySize(0), of(spectrum.IsWhite, f.r).anySize(0), of(spectrum.Multiplicities, f.a).anySize(0),
		of(spectrum.IsSimple, f.a).anySize(0), of(spectrum.NotSinusoidal, f.r).anySize(0),
		of(spectrum.KernelDimHermitian, f.rc, f.complexSpace), of(spectrum.SumRuleHermitian, f.rc, f.complexSpace),
		of(spectrum.IsProlateHermitian, f.rc, f.complexSpace), of(spectrum.NormBoundHermitian, f.rc).anySize(0),
		of(spectrum.IsWhiteHermitian, f.rc).anySize(0), of(spectrum.MultiplicitiesHermitian, f.ac).anySize(0), of(spectrum.IsSimpleHermitian, f.ac).anySize(0),
	}
}

func (f fixture) stability() []call {
	few, started := stability.Resamples(19), new(sample.Accumulator)
	kit.Must(started, started.Add(f.x))
	return []call{
		of(sample.Windows, f.ones, f.n, 1).anySize(0, 2), of(sample.Covariance, f.x).anySize(0), of(sample.SecondMoment, f.x).anySize(0),
		of(sample.CovarianceHermitian, f.xc).anySize(0), of(sample.SecondMomentHermitian, f.xc).anySize(0),
		of(sample.LedoitWolf, f.x).anySize(0), of(sample.OAS, f.x).anySize(0),
		of((*sample.Accumulator).Add, started, f.x), of((*sample.Accumulator).Merge, started, started), of((*sample.Accumulator).Covariance, started),
		of((*sample.Accumulator).AddMoments, started, int64(10), f.ones, f.r),
		of(stability.BoundByNorm, f.r, f.space, 1e-6), of(stability.BoundByError, f.r, f.space, f.a), of(stability.Judge, f.r, f.space, 1e-6),
		of(stability.ExpectedError, f.r, 10).anySize(0, 1), of(stability.Acceptance, f.r, 0.1).anySize(0),
		of(stability.ObservationsForError, f.r, 0.1).anySize(0), of(stability.ObservationsForAngle, f.r, f.space, 0.1),
		of(stability.BoundKLT, f.r, f.a, 0, 1), of(stability.BoundBlockwise, f.r, f.sectors, 0, 1),
		of(stability.SectorResidual, f.r, f.sectors, f.ones), of(stability.Invariance, f.r, f.sectors[0], f.b),
		of(stability.Commutes, f.ctx, f.x, f.a, few), of(stability.Bootstrap, f.ctx, f.x, f.space, 0.9, few),
		of(stability.BoundByNormHermitian, f.rc, f.complexSpace, 1e-6), of(stability.JudgeHermitian, f.rc, f.complexSpace, 1e-6),
		of(stability.ExpectedErrorHermitian, f.rc, 10).anySize(0, 1), of(stability.AcceptanceHermitian, f.rc, 0.1).anySize(0),
		of(stability.BoundKLTHermitian, f.rc, f.ac, 0, 1), of(stability.BoundBlockwiseHermitian, f.rc, f.complexSectors(), 0, 1),
		of(stability.CommutesHermitian, f.ctx, f.xc, f.ac, few),
	}
}

func (f fixture) groups() []call {
	group, path, p := kit.Must(perm.Cyclic(f.n)), simple.NewUndirectedGraph(), perm.Identity(f.n)
	slices.Reverse(p)
	path.AddNode(simple.Node(0))
	for k := 1; k < f.n; k++ {
		path.SetEdge(simple.Edge{F: simple.Node(k - 1), T: simple.Node(k)})
	}
	d := kit.Must(isotypic.Decompose(group))
	return []call{
		of(perm.Parse, f.n, "()"), of(perm.Perm.Matrix, p).anySize(0), of(perm.Span, p).anySize(0), of(perm.Differences, p).anySize(0), of(perm.NewGroup, f.n, p),
		of(perm.Cyclic, f.n), of(perm.Dihedral, f.n), of(perm.Symmetric, f.n), of(perm.Product, group, group), of(perm.GridProduct, group, group),
		of(graphaut.Adjacency, path), of(graphaut.Laplacian, path), of(graphaut.Diffusion, path, 1.0), of(graphaut.Heat, path, 1.0),
		of(graphaut.Residual, f.r, p), of(graphaut.Rank, f.r, p), of(graphaut.DisplacementEnergy, f.ones, p),
		of(graphaut.Automorphisms, f.ctx, f.r).anySize(1), of(graphaut.GraphAutomorphisms, f.ctx, path), of(graphaut.Sequential, f.ctx, f.r, f.space),
		of(isotypic.Decompose, group), of(isotypic.DecomposeMatrices, f.b, generators.Shift(f.n)), of(isotypic.Average, f.r, group),
		of(isotypic.TrivialPart, f.r, group), of(isotypic.BlockDiagonal, f.r, f.sectors), of((*isotypic.Decomposition).Average, d, f.r),
		of((*isotypic.Decomposition).Reduced, d, f.r), of((*isotypic.Decomposition).Rotation, d, f.r),
	}
}

func (f fixture) transforms() []call {
	n, t, c := f.n, kit.Must(transforms.KLT(f.r)), kit.Must(transforms.DFT(f.n))
	return []call{
		of(transforms.Recover, f.r, f.space), of(transforms.KLT, f.r).anySize(0), of(transforms.Blockwise, f.r, f.sectors),
		of(transforms.FromBasis, f.u).anySize(0), of(transforms.FromGenerator, f.a).anySize(0), of(transforms.Align, f.u, f.b),
		of(transforms.Interpolate, f.a, f.b, 0.5), of(transforms.BestWeight, f.r, f.a, f.b),
		of(transforms.DCT, n), of(transforms.DST, n), of(transforms.Fourier, n), of(transforms.Haar, n), of(transforms.Helmert, n), of(transforms.DFT, n),
		of(transforms.DPSS, n, 0.4, 1), of(transforms.Hahn, n, 1.0, 2.0),
		of((*transforms.Transform).ForwardBatch, t, nil, f.x), of((*transforms.Transform).InverseBatch, t, nil, f.x),
		of((*transforms.Transform).Truncate, t, 1), of((*transforms.Transform).Measure, t, f.r), of((*transforms.Transform).WithMean, t, f.ones),
		of(transforms.RecoverHermitian, f.rc, f.complexSpace), of(transforms.KLTHermitian, f.rc).anySize(0),
		of(transforms.BlockwiseHermitian, f.rc, f.complexSectors()),
		of(transforms.FromComplexBasis, c.Basis()).anySize(0), of(transforms.FromComplexGenerator, f.ac).anySize(0),
		of((*transforms.ComplexTransform).ForwardBatch, c, nil, f.xc), of((*transforms.ComplexTransform).InverseBatch, c, nil, f.xc),
		of((*transforms.ComplexTransform).Truncate, c, 1), of((*transforms.ComplexTransform).Measure, c, f.rc),
		of((*transforms.ComplexTransform).WithMean, c, make([]complex128, n)),
	}
}

func (f fixture) fitting() []call {
	t := kit.Must(transforms.KLT(f.r))
	return []call{
		of(sample.Toeplitz, f.r).anySize(0), of(sample.Burg, f.r, f.n-1).anySize(0), of(sample.BurgOrder, f.r, 10).anySize(0, 1),
		of(transforms.Fit, f.ctx, f.x).anySize(1), of(transforms.MaximumLikelihood, f.ctx, f.r, f.space),
		of(transforms.Synthesize, f.r, f.a, f.b), of(transforms.SynthesizeWeighted, f.r, f.a, f.b), of(transforms.Discover, f.ctx, f.x, f.a, f.b),
		of((*transforms.Transform).MarshalBinary, t), of((*transforms.Transform).UnmarshalBinary, new(transforms.Transform), kit.Must(t.MarshalBinary())),
	}
}

func (f fixture) continuum() []call {
	n, wiener := f.n, continuum.Kernel(continuum.Wiener)
	e, domain := kit.Must(continuum.KLT(wiener, 0, 1, n)), kit.Must(harmonic.Circle(n))
	grid, h := kit.Must(dunkl.NewGrid(n, 0.7)), kit.Must(matrixpoly.NewHermite(1.5))
	pair := kit.Must(matrixpoly.NewReducible(4, 0.1, 0.2))
	return []call{
		of(continuum.KLT, wiener, 0.0, 1.0, n), of(continuum.Discretize, wiener, 0.0, 1.0, n), of(continuum.Bessel, 2.0),
		of(continuum.Mixed, 2.0, 0.5), of(continuum.OrnsteinUhlenbeck, 2.0), of(continuum.AiryOperator, -2.0, 8.0, n), of(continuum.BesselOperator, 2.0, 40.0, n),
		of((*continuum.Expansion).Forward, e, math.Cos), of((*continuum.Expansion).Inverse, e, f.ones), of((*continuum.Expansion).TruncationError, e, 1),
		of(harmonic.Circle, n), of(harmonic.Simplex, n), of(harmonic.Sphere, n), of(harmonic.Disc, n, n),
		of(harmonic.Line, n, 0.5), of(harmonic.Ray, n, 0.5), of(harmonic.Segment, n, 0.5),
		of((*harmonic.Domain).Covariance, domain, math.Cos), of((*harmonic.Domain).SpectralCovariance, domain, math.Exp),
		of(timefreq.Times, n), of(timefreq.Hamiltonians, n), of(timefreq.HermiteGauss, n), of(timefreq.NewRotor, n), of(timefreq.FractionalFourier, n, 0.3),
		of(timefreq.LinearCanonical, n, 1.0, 0.5, 0.0, 1.0), of(timefreq.Mehler, n, 1.3, 0.4, 0.5), of(timefreq.Recover, f.rc).anySize(0),
		of(timefreq.Hamiltonian.Matrix, timefreq.Oscillator(1, 0), n),
		of(dunkl.Generator, n, 0.7), of(dunkl.Recover, f.r).anySize(0), of(dunkl.NewGrid, n, 0.7), of((*dunkl.Grid).Operator, grid, 0),
		of((*dunkl.Grid).Sample, grid, func([]float64) complex128 { return 1 }), of((*dunkl.Grid).Transform, grid),
		of(matrixpoly.BlockTridiagonal, n, 2), of(matrixpoly.NewHermite, 1.5), of(matrixpoly.Hermite.Weight, h, 0.5),
		of(matrixpoly.Hermite.Functions, h, n, 0.5), of(matrixpoly.Hermite.Jacobi, h, n), of(matrixpoly.Hermite.Operator, h, n, 0.5),
		of(matrixpoly.Hermite.Polynomial, h, n), of(matrixpoly.Hermite.Recurrence, h, n), of(matrixpoly.Hermite.SquaredNorm, h, n),
		of(matrixpoly.Hermite.Transform, h, n), of(matrixpoly.NewReducible, n, 0.1, 0.2), of((*matrixpoly.Reducible).Tangent, pair, f.a),
		of((*matrixpoly.Reducible).Obstruction, pair, f.a), of((*matrixpoly.Reducible).Rotation, pair, f.ones),
	}
}

func (f fixture) coding() []call {
	uc, rates := generators.ComplexMatrix(f.u), []float64{1, 2}
	return []call{
		of(coding.Compaction, f.r, f.u, 1), of(coding.Gain, f.r, f.u), of(coding.Penalty, f.r, f.u), of(coding.HighResolutionRate, f.r, f.u, 1e-3),
		of(coding.Allocate, f.r, f.u, 1.0), of(coding.RateDistortion, f.r, f.u, rates).anySize(2), of(coding.MixtureEntropy, rates, []mat.Matrix{f.r, f.a}, f.u),
		of(coding.MultiInformation, f.r, f.sectors), of(coding.DistortionFactor, f.r, f.sectors), of(coding.MutualInformation, f.r, f.sectors, 0),
		of(coding.CanonicalCorrelations, f.r, f.sectors, 0), of(coding.ExcessRate, f.r, f.sectors, []int{0}), of(coding.MarginalRate, f.r, f.sectors, []int{0}, 1),
		of(coding.SelectGreedy, f.ctx, f.r, f.sectors, f.ones), of(coding.SelectOptimal, f.ctx, f.r, f.sectors, f.ones), of(coding.FixedBlockPays, f.r, f.sectors, 0, 1, 0.1),
		of(coding.CompactionHermitian, f.rc, uc, 1), of(coding.GainHermitian, f.rc, uc), of(coding.PenaltyHermitian, f.rc, uc),
		of(coding.HighResolutionRateHermitian, f.rc, uc, 1e-3), of(coding.AllocateHermitian, f.rc, uc, 1.0),
		of(coding.RateDistortionHermitian, f.rc, uc, rates).anySize(2), of(coding.MultiInformationHermitian, f.rc, f.complexSectors()),
	}
}
