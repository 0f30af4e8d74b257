package audit

import (
	"math"

	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/transforms/continuum"
	"github.com/commutant/commutant/transforms/continuum/dunkl"
	"github.com/commutant/commutant/transforms/continuum/harmonic"
	"github.com/commutant/commutant/transforms/continuum/timefreq"
	"github.com/commutant/commutant/transforms/matrixpoly"
)

func (f fixture) continuum() []call {
	n, wiener := f.n, continuum.Kernel(continuum.Wiener)
	e, domain := kit.Must(continuum.KLT(wiener, 0, 1, n)), kit.Must(harmonic.Circle(n))
	grid, h := kit.Must(dunkl.NewGrid(n, 0.7)), kit.Must(matrixpoly.NewHermite(1.5))
	pair := kit.Must(matrixpoly.NewReducible(4, 0.1, 0.2))
	roots, one := kit.Must(dunkl.NewRootSystem(kit.Eye(2), 0.7)), func([]float64) complex128 { return 1 }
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
		of((*dunkl.Grid).Sample, grid, one), of((*dunkl.Grid).Transform, grid), of(dunkl.NewRootSystem, kit.Eye(n), 0.7).anySize(0),
		of((*dunkl.RootSystem).Forward, roots, one, n), of((*dunkl.RootSystem).Inverse, roots, one, n),
		of(matrixpoly.BlockTridiagonal, n, 2), of(matrixpoly.NewHermite, 1.5), of(matrixpoly.Hermite.Weight, h, 0.5),
		of(matrixpoly.Hermite.Functions, h, n, 0.5), of(matrixpoly.Hermite.Jacobi, h, n), of(matrixpoly.Hermite.Operator, h, n, 0.5),
		of(matrixpoly.Hermite.Polynomial, h, n), of(matrixpoly.Hermite.Recurrence, h, n), of(matrixpoly.Hermite.SquaredNorm, h, n),
		of(matrixpoly.Hermite.Transform, h, n), of(matrixpoly.NewReducible, n, 0.1, 0.2), of((*matrixpoly.Reducible).Tangent, pair, f.a),
		of((*matrixpoly.Reducible).Obstruction, pair, f.a), of((*matrixpoly.Reducible).Rotation, pair, f.ones),
	}
}
