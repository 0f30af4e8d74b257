package coding_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/coding"
	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/transforms"
)

// quantisedRate returns the empirical entropy, in bits per sample, of the coefficients rounded to a step.
func quantisedRate(x, basis mat.Matrix, step float64) (bits float64) {
	y := kit.Mul(x, basis)
	count, n := y.Dims()
	for j := range n {
		histogram := map[float64]float64{}
		for i := range count {
			histogram[math.Round(y.At(i, j)/step)] += 1 / float64(count)
		}
		for _, p := range histogram {
			bits -= p * math.Log2(p) / float64(n)
		}
	}
	return bits
}

func TestRatesMatchARealQuantiser(t *testing.T) {
	const n, step = 6, 0.04
	r := kit.Must(models.AR1(n, 0.9))
	x := kit.Draw(kit.Rand(3), 40000, r)
	sectors := kit.Must(generators.Sectors(n, []int{0, 3}, []int{1, 4}, []int{2, 5}))
	klt, blockwise := kit.Must(transforms.KLT(r)).Basis(), kit.Must(transforms.Blockwise(r, sectors)).Basis()
	predicted, measured := kit.Must(coding.MultiInformation(r, sectors))/(n*math.Ln2), quantisedRate(x, blockwise, step)-quantisedRate(x, klt, step)
	t.Logf("excess rate: predicted %.4f, measured %.4f bits per sample", predicted, measured)
	assert.Greater(t, predicted, 0.5)
	assert.InDelta(t, predicted, measured, 0.01)
	assert.InDelta(t, quantisedRate(x, klt, step), kit.Must(coding.HighResolutionRate(r, klt, step*step/12)), 0.01)
	assert.ErrorIs(t, kit.Err(coding.HighResolutionRate(r, klt, 0.5)), pencil.ErrArgument)
}

func TestReverseWaterFilling(t *testing.T) {
	r := kit.Diag(4, 0.25, 16, 0)
	assert.Equal(t, coding.Allocation{Bits: []float64{1, 0, 2, 0}, Level: 1, Distortion: 2.25 / 4}, kit.Must(coding.Allocate(r, kit.Eye(4), 0.75)))
	assert.InDeltaSlice(t, []float64{20.25 / 4, 8.25 / 4, 3.0 / 64}, kit.Must(coding.RateDistortion(r, kit.Eye(4), []float64{0, 0.25, 2})), 1e-14)

	// Above its critical rate, a Markov source has D = det^(1/n)·2^(−2·rate).
	ar := kit.Must(models.AR1(8, 0.5))
	assert.InEpsilon(t, math.Pow(0.75, 7.0/8)/64, kit.Must(coding.Allocate(ar, kit.Must(transforms.KLT(ar)).Basis(), 3)).Distortion, 1e-12)

	sinc, dpss := kit.Must(models.Sinc(48, 0.1)), kit.Must(transforms.DPSS(48, 4.8, 48)).Basis()
	assert.Zero(t, kit.Must(coding.Allocate(sinc, dpss, 1)).Bits[20])
	assert.ErrorIs(t, kit.Err(coding.Allocate(sinc, dpss, 12)), pencil.ErrSingular)
	assert.ErrorIs(t, kit.Err(coding.Allocate(sinc, dpss, -1)), pencil.ErrArgument)
}

func TestMixtureEntropy(t *testing.T) {
	turn := func(degrees float64) mat.Matrix {
		sin, cos := math.Sincos(degrees * math.Pi / 180)
		return mat.NewDense(2, 2, []float64{cos, -sin, sin, cos})
	}
	var components []mat.Matrix
	for _, degrees := range []float64{28, -28} {
		components = append(components, kit.Mul(turn(degrees), kit.Diag(8, 0.125), turn(degrees).T()))
	}
	klt, turned := kit.Must(coding.MixtureEntropy([]float64{1, 1}, components, kit.Eye(2))), kit.Must(coding.MixtureEntropy([]float64{1, 1}, components, turn(28)))
	assert.InDeltaSlice(t, []float64{5.865685, 5.670281, 0.195404}, []float64{klt, turned, klt - turned}, 1e-6)

	// Components this far apart in scale do not overlap, so the choice between them adds its own entropy.
	gaussian := func(variance float64) float64 { return math.Log2(2*math.Pi*math.E*variance) / 2 }
	assert.InDelta(t, gaussian(3), kit.Must(coding.MixtureEntropy([]float64{2}, []mat.Matrix{kit.Diag(3)}, kit.Eye(1))), 1e-12)
	assert.InDelta(t, 1+(gaussian(1e-200)+gaussian(1e200))/2,
		kit.Must(coding.MixtureEntropy([]float64{1, 1}, []mat.Matrix{kit.Diag(1e-200), kit.Diag(1e200)}, kit.Eye(1))), 1e-9)
}
