package coding_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/coding"
	"github.com/commutant/commutant/generators"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/transforms"
)

func TestCircularGaussianConstants(t *testing.T) {
	// The eigenvalues are 9 and 1, and the correlation has magnitude 0.8.
	r, plain := mat.NewCDense(2, 2, []complex128{5, 4i, -4i, 5}), kit.CDiag(1, 1)
	klt := kit.Must(transforms.KLTHermitian(r)).Basis()
	assert.InDelta(t, 0.9, kit.Must(coding.CompactionHermitian(r, klt, 1)), 1e-15)
	assert.InDelta(t, 10*math.Log10(5.0/3), kit.Must(coding.GainHermitian(r, klt)), 1e-14)
	assert.InDelta(t, math.Log2(5.0/3), kit.Must(coding.PenaltyHermitian(r, plain)), 1e-14)
	// Each part has the variance 2.5, and is quantised with a step of 0.1.
	assert.InDelta(t, math.Log2(2*math.Pi*math.E*2.5/0.01), kit.Must(coding.HighResolutionRateHermitian(r, plain, 0.01/6)), 1e-13)
	a := kit.Must(coding.AllocateHermitian(r, klt, 1))
	assert.InDeltaSlice(t, []float64{2, 0, 2.25, 1.625}, append(a.Bits, a.Level, a.Distortion), 1e-14)
	assert.InDeltaSlice(t, []float64{5, 3.0 / 16}, kit.Must(coding.RateDistortionHermitian(r, klt, []float64{0, 4})), 1e-14)

	sectors := []mat.CMatrix{plain.Slice(0, 2, 0, 1), plain.Slice(0, 2, 1, 2)}
	assert.InDelta(t, -math.Log(1-0.64), kit.Must(coding.MultiInformationHermitian(r, sectors)), 1e-14)
	forms := []mat.Matrix{generators.RealForm(sectors[0]), generators.RealForm(sectors[1])}
	assert.InDelta(t, -math.Log(1-0.64), kit.Must(coding.MutualInformation(generators.RealForm(r), forms, 0)), 1e-14)
	assert.InDelta(t, 5.0/3, kit.Must(coding.DistortionFactor(generators.RealForm(r), forms)), 1e-14)
}
