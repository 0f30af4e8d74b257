package transforms_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/stability/sample"
	"github.com/commutant/commutant/transforms"
)

// everyKind returns transforms of length n that are stored and planned, whole, cut, reordered and centred.
func everyKind(n int) []*transforms.Transform {
	random := kit.Rand(1)
	r := kit.Definite(random, n)
	var all []*transforms.Transform
	for _, t := range []*transforms.Transform{kit.Must(transforms.KLT(r)), kit.Must(transforms.DCT(n)), kit.Must(transforms.DST(n)),
		kit.Must(transforms.Fourier(n)), kit.Must(transforms.Haar(n)), kit.Must(transforms.Helmert(n)), kit.Must(transforms.Hahn(n, 1, 2))} {
		measured := kit.Must(kit.Must(t.WithMean(kit.Vector(random, n))).Measure(r))
		all = append(all, t, measured, kit.Must(measured.Truncate((n+1)/2)))
	}
	return all
}

func TestForwardAndInverseApplyTheBasis(t *testing.T) {
	for _, n := range []int{1, 2, 13} {
		x := kit.Gaussian(kit.Rand(2), 3, n)
		for _, tr := range everyKind(n) {
			u, mean := tr.Basis(), kit.Fill(3, n, func(_, j int) float64 { return append(tr.Mean(), make([]float64, n)...)[j] })
			assert.Less(t, kit.Distance(kit.Mul(u.T(), u), kit.Eye(tr.Len())), 1e-14)
			coefficients := kit.Mul(kit.Add(1, x, -1, mean), u)
			back := kit.Add(1, kit.Mul(coefficients, u.T()), 1, mean)
			assert.Less(t, kit.Distance(coefficients, kit.Must(tr.ForwardBatch(nil, x))), 1e-14)
			assert.Less(t, kit.Distance(back, kit.Must(tr.InverseBatch(mat.NewDense(3, n, nil), coefficients))), 1e-14)

			signal := slices.Clone(x.RawRowView(1))
			inPlace := tr.Forward(signal[:tr.Len()], signal)
			assert.InDeltaSlice(t, coefficients.RawRowView(1), inPlace, 1e-14)
			assert.InDeltaSlice(t, back.RawRowView(1), tr.Inverse(signal, inPlace), 1e-14)
			assert.Panics(t, func() { tr.Forward(nil, make([]float64, n+1)) })
			assert.Panics(t, func() { tr.Inverse(make([]float64, n+1), inPlace) })
			assert.ErrorIs(t, kit.Err(tr.ForwardBatch(mat.NewDense(4, tr.Len(), nil), x)), pencil.ErrShape)
		}
	}
}

func TestNoAllocationWithADestination(t *testing.T) {
	if testing.Short() {
		t.Skip("the race detector makes pools drop their buffers")
	}
	for _, tr := range everyKind(101) {
		signal, coefficients := make([]float64, 101), make([]float64, tr.Len())
		assert.Zero(t, testing.AllocsPerRun(20, func() { tr.Inverse(signal, tr.Forward(coefficients, signal)) }))
	}
}

func TestClassicalBases(t *testing.T) {
	assert.InDeltaSlice(t, []float64{3.46410162, -1.41421356, 0}, kit.Must(transforms.DCT(3)).Forward(nil, []float64{1, 2, 3}), 1e-8)
	for _, tr := range everyKind(9) {
		if tr.Generator() != nil {
			assert.Less(t, kit.OffDiagonal(tr.Generator(), tr.Basis()), 1e-14)
		}
	}
	assert.Less(t, kit.OffDiagonal(kit.Must(generators.Multiscale(16, 0.7, 0)), kit.Must(transforms.Haar(16)).Basis()), 1e-15)
	legendre := mat.Col(nil, 1, kit.Must(transforms.Hahn(3, 0, 0)).Basis())
	assert.InDeltaSlice(t, []float64{math.Sqrt2 / 2, 0, -math.Sqrt2 / 2}, legendre, 1e-15)

	const n = 100003
	assert.InDelta(t, math.Sqrt(2.0/n)*math.Cos(math.Pi*5*7.5/n), kit.Must(transforms.DCT(n)).Basis().At(7, 5), 1e-16)
}

func TestDPSS(t *testing.T) {
	long := mat.Col(nil, 0, kit.Must(transforms.DPSS(100000, 4, 1)).Basis())
	assert.InDelta(t, 0.00627378, long[50000], 5e-9)
	assert.InDelta(t, floats.Max(long), long[50000], 1e-15)
	assert.InDelta(t, long[123], long[100000-1-123], 1e-15)
	assert.InDelta(t, 0.08348365, kit.Must(transforms.DPSS(512, 6, 2)).Basis().At(200, 1), 5e-9)
	requireKLT(t, kit.Must(models.Sinc(40, 0.1)), kit.Must(transforms.DPSS(40, 4, 9)), 1e-14, "DPSS")
}

func TestKrawtchoukBeyondTheRangeOfItsWeights(t *testing.T) {
	if testing.Short() {
		t.Skip("large")
	}
	a := kit.Must(generators.Krawtchouk(2001, 0.5))
	tr := kit.Must(kit.Must(transforms.FromGenerator(a)).Measure(a))
	for k, v := range tr.Variances() {
		assert.InDelta(t, float64(2000-k), v, 1e-10)
	}
	requireKLT(t, a, tr, 1e-13, "Krawtchouk")
}

func TestKLT(t *testing.T) {
	klt := func(rows, cols int, x ...float64) *transforms.Transform {
		return kit.Must(transforms.KLT(kit.Must(sample.Covariance(mat.NewDense(rows, cols, x)))))
	}
	leading := []float64{math.Sqrt2 / 2, -math.Sqrt2 / 2}
	assert.InDeltaSlice(t, leading, mat.Col(nil, 0, klt(2, 2, 1, 0, 0, 1).Basis()), 1e-15)
	recovered := kit.Must(transforms.Recover(kit.Must(sample.Covariance(kit.Eye(2))), generators.Tridiagonal(2)))
	assert.InDeltaSlice(t, leading, mat.Col(nil, 0, recovered.Basis()), 1e-15)

	variances := klt(3, 3, 1, 2, 3, 2, 4, 6, 3, 6, 9).Variances()
	assert.InDeltaSlice(t, []float64{14, 0, 0}, variances, 1e-14)
	assert.GreaterOrEqual(t, slices.Min(variances), 0.0)
	indefinite := mat.NewDense(3, 3, []float64{-0.8, 0, 2, 0, 0, 0, 2, 0, -5})
	assert.InDeltaSlice(t, []float64{0, 0, -5.8}, kit.Must(transforms.KLT(indefinite)).Variances(), 1e-14)
	for _, scale := range []float64{1, 1e-150, 1e150} {
		r := kit.Scale(scale, kit.Symmetric(kit.Rand(3), 70))
		requireKLT(t, r, kit.Must(transforms.KLT(r)), 1e-14, "random")
	}
}

func TestAlign(t *testing.T) {
	u := kit.Orthogonal(kit.Rand(4), 5)
	a := kit.Must(transforms.Align(kit.Mul(u, kit.Scale(-1, generators.Shift(5))), u))
	assert.Equal(t, []int{4, 0, 1, 2, 3}, a.Partners)
	assert.InDelta(t, 1, a.Mean, 1e-14)
	turned := mat.NewDense(2, 2, []float64{0.6, 0.8, -0.8, 0.6})
	assert.InDeltaSlice(t, []float64{0.8, 0.8}, kit.Must(transforms.Align(turned, kit.Eye(2))).Best, 1e-15)
}

func TestBestWeightStaysBetweenTheEnds(t *testing.T) {
	fourier, cosine := generators.Periodic(16), generators.Neumann(16)
	best := func(c1, c2 float64) transforms.Weight {
		r := kit.Must(models.Heat(kit.Add(c1, fourier, c2, cosine), 0.3))
		w := kit.Must(transforms.BestWeight(r, fourier, cosine))
		for alpha := 0.0; alpha <= 1; alpha += 0.125 {
			assert.LessOrEqual(t, w.Residual, kit.Must(pencil.Residual(r, kit.Add(1-alpha, fourier, alpha, cosine)))+1e-15)
		}
		return w
	}
	assert.InDelta(t, 0.25, best(3, 1).Alpha, 1e-12)
	assert.InDelta(t, 1, best(0, 1).Alpha, 1e-12)
	assert.False(t, best(0, 1).Clamped)
	assert.True(t, best(1.5, -0.5).Clamped)
	assert.True(t, best(1, -1).Clamped)
	assert.True(t, best(0, 0).Tied)
}
