package coding_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/commutant/commutant/coding"
	"github.com/commutant/commutant/generators/models"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/stability/sample"
	"github.com/commutant/commutant/transforms"
)

func assertSingular(t *testing.T, r mat.Matrix, name string) {
	t.Helper()
	n, _ := r.Dims()
	klt, chirped := kit.Must(transforms.KLT(r)).Basis(), kit.Chirped(r)
	if mat.Equal(r, kit.Float32(r)) {
		chirped = kit.CFill(n, n, func(i, j int) complex128 { return complex128(complex64(chirped.At(i, j))) })
	}
	complexKLT := kit.Must(transforms.KLTHermitian(chirped)).Basis()
	for call, err := range map[string]error{
		"Gain":               kit.Err(coding.Gain(r, klt)),
		"GainHermitian":      kit.Err(coding.GainHermitian(chirped, complexKLT)),
		"Penalty":            kit.Err(coding.Penalty(r, klt)),
		"Penalty of the DCT": kit.Err(coding.Penalty(r, kit.Must(transforms.DCT(n)).Basis())),
		"HighResolutionRate": kit.Err(coding.HighResolutionRate(r, klt, 1e-80)),
		"MixtureEntropy":     kit.Err(coding.MixtureEntropy([]float64{1}, []mat.Matrix{r}, klt)),
		"MultiInformation":   kit.Err(coding.MultiInformation(r, []mat.Matrix{kit.Eye(n)})),
	} {
		assert.ErrorIs(t, err, pencil.ErrSingular, "%s, %s", call, name)
	}
	if a, err := coding.Allocate(r, klt, 60); err == nil {
		assert.Zero(t, a.Bits[n-1], name)
	} else {
		assert.ErrorIs(t, err, pencil.ErrSingular, name)
	}
}

func TestAConstantColumnIsSingular(t *testing.T) {
	for column := range 8 {
		for _, constant := range []float64{0, 3, 0.1, -273.15, 1e6 + 0.1, 1.7e9 + 0.3, 1e-30} {
			x := kit.Gaussian(kit.Rand(uint64(column)), 300, 8)
			for i := range 300 {
				x.Set(i, column, constant)
			}
			// gonum's estimate keeps the rounding of the mean as a variance.
			var plain mat.SymDense
			stat.CovarianceMatrix(&plain, x, nil)
			for k, r := range []mat.Matrix{kit.Must(sample.Covariance(x)), &plain, kit.Float32(&plain)} {
				name := fmt.Sprintf("column %d at %g, estimate %d", column, constant, k)
				assertSingular(t, r, name)
				assert.Less(t, kit.Must(coding.Gain(r, kit.Must(transforms.DCT(8)).Basis())), 0.2, name)
				assert.Zero(t, kit.Must(coding.Allocate(r, kit.Must(transforms.KLT(r)).Basis(), 4)).Bits[7], name)
			}
		}
	}
}

func TestADependentColumnIsSingular(t *testing.T) {
	for seed := range uint64(12) {
		x := kit.Gaussian(kit.Rand(seed), 300, 8)
		for i := range 300 {
			x.Set(i, 3, x.At(i, 1)-0.7*x.At(i, 6))
			x.Set(i, 4, x.At(i, 4)*math.Pow(10, float64(seed%6)))
		}
		r := kit.Must(sample.Covariance(x))
		assertSingular(t, r, fmt.Sprint("seed ", seed))
		assertSingular(t, kit.Float32(r), fmt.Sprint("float32, seed ", seed))
	}
}

func TestSmallVariancesThatAreRealStay(t *testing.T) {
	units := kit.Diag(1, 1e-6, 1e-12, 1e-20)
	r := kit.Mul(units, kit.Must(models.AR1(4, 0.6)), units)
	assert.InDelta(t, -0.375*math.Log2(0.64), kit.Must(coding.Penalty(r, kit.Eye(4))), 1e-13)
	assert.InDelta(t, 190-10*math.Log10(4), kit.Must(coding.Gain(r, kit.Eye(4))), 1e-9)
	assert.InDelta(t, 190-10*math.Log10(4)-7.5*math.Log10(0.64), kit.Must(coding.Gain(r, kit.Must(transforms.KLT(r)).Basis())), 1e-6)

	// Whole numbers fit in a float32, but are exact. This matrix has the determinant 1.
	const big = 99999
	whole := mat.NewDense(2, 2, []float64{1, 316, 316, 316*316 + 1})
	assert.InDelta(t, math.Log2(316*316+1)/4, kit.Must(coding.Penalty(whole, kit.Eye(2))), 1e-9)
	whole = mat.NewDense(2, 2, []float64{100*big + 1, 100 * big, 100 * big, 100*big + 1})
	assert.InDelta(t, math.Log2((100*big+1)*(100*big+1)/(200*big+1.0))/4, kit.Must(coding.Penalty(whole, kit.Eye(2))), 1e-7)

	smooth := kit.Float32(kit.Must(models.AR1(64, 0.9999)))
	assert.InDelta(t, -0.5*63/64*math.Log2(1-0.9999*0.9999), kit.Must(coding.Penalty(smooth, kit.Eye(64))), 1e-3)
}

func TestSingularCovarianceInFloat32(t *testing.T) {
	for seed := range uint64(10) {
		exact := kit.Must(sample.Covariance(kit.Gaussian(kit.Rand(seed), 10, 32)))
		rounded, want := kit.Float32(exact), kit.Must(transforms.KLT(exact)).Basis()
		for _, basis := range []mat.Matrix{kit.Must(transforms.KLT(rounded)).Basis(), want, kit.Float32(want)} {
			for _, k := range []int{1, 5, 9, 32} {
				assert.InEpsilon(t, kit.Must(coding.Compaction(exact, want, k)), kit.Must(coding.Compaction(rounded, basis, k)), 1e-6)
			}
			for _, rate := range []float64{0.5, 2} {
				a, b := kit.Must(coding.Allocate(exact, want, rate)), kit.Must(coding.Allocate(rounded, basis, rate))
				assert.InEpsilon(t, a.Distortion, b.Distortion, 1e-6)
				assert.InDeltaSlice(t, a.Bits, b.Bits, 1e-6)
			}
			assert.ErrorIs(t, kit.Err(coding.Allocate(rounded, basis, 5)), pencil.ErrSingular)
		}
	}
	assert.ErrorIs(t, kit.Err(coding.Compaction(kit.Diag(1e6, 1, -1), kit.Eye(3), 1)), pencil.ErrSingular)
}

func TestAllocationCarriesItsUnits(t *testing.T) {
	for _, unit := range []float64{0x1p-200, 0x1p-50, 0x1p50, 0x1p200} {
		r := kit.Scale(unit, kit.Diag(4, 0.25, 16, 0))
		a := kit.Must(coding.Allocate(r, kit.Eye(4), 0.75))
		assert.InDeltaSlice(t, []float64{1, 0, 2, 0}, a.Bits, 1e-14)
		assert.InEpsilon(t, unit, a.Level, 1e-14)
		assert.InEpsilon(t, 2.25/4*unit, a.Distortion, 1e-14)
		rate := kit.Must(coding.HighResolutionRate(kit.Diag(4*unit, 16*unit), kit.Eye(2), unit/12))
		assert.InDelta(t, math.Log2(2*math.Pi*math.E*8)/2, rate, 1e-12)
	}
}
