package coding_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/coding"
	"github.com/commutant/commutant/generators/models"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/transforms"
)

func TestMarkovClosedForms(t *testing.T) {
	// An AR(1) covariance has unit diagonal and the determinant (1−ρ²)^(n−1).
	const n, rho = 8, 0.95
	bits := -0.5 * (n - 1) / n * math.Log2(1-rho*rho)
	for _, scale := range []float64{1, 1e-200, 1e200} {
		r := kit.Scale(scale, kit.Must(models.AR1(n, rho)))
		klt, dct := kit.Must(transforms.KLT(r)).Basis(), kit.Must(transforms.DCT(n)).Basis()
		assert.InDelta(t, bits, kit.Must(coding.Penalty(r, kit.Eye(n))), 1e-13)
		assert.InDelta(t, 0, kit.Must(coding.Penalty(r, klt)), 1e-13)
		assert.InDelta(t, 20*math.Log10(2)*bits, kit.Must(coding.Gain(r, klt)), 1e-12)
		assert.InDelta(t, 8.8259, kit.Must(coding.Gain(r, dct)), 1e-4, "the textbook gain of the 8-point DCT")
		assert.InDelta(t, 3.0/n, kit.Must(coding.Compaction(r, kit.Eye(n), 3)), 1e-15)
	}
	assert.InDelta(t, 0.7, kit.Must(coding.Compaction(kit.Diag(1, 4, 2, 3), kit.Eye(4), 2)), 1e-15)
	assert.InDelta(t, 0.4, kit.Must(coding.Compaction(kit.Diag(1, 4, 2, 3), kit.Eye(4).Slice(0, 4, 0, 3), 1)), 1e-15)
}

func TestSingularCovarianceNamesARemedy(t *testing.T) {
	r := kit.Must(models.Sinc(48, 0.1))
	basis := kit.Must(transforms.DPSS(48, 4.8, 48)).Basis()
	for _, err := range []error{kit.Err(coding.Penalty(r, basis)), kit.Err(coding.Penalty(r, kit.Eye(48))), kit.Err(coding.Gain(r, basis))} {
		assert.ErrorIs(t, err, pencil.ErrSingular)
		assert.ErrorContains(t, err, "noise floor")
	}
	assert.InDelta(t, 1, kit.Must(coding.Compaction(r, basis, 24)), 1e-14)
	assert.Zero(t, kit.Must(coding.Penalty(kit.Diag(1, 1e-40), kit.Eye(2))), "different units are not singular")
	assert.ErrorIs(t, kit.Err(coding.Compaction(mat.NewDense(2, 2, nil), kit.Eye(2), 1)), pencil.ErrSingular)
	assert.ErrorIs(t, kit.Err(coding.Compaction(kit.Diag(2, -1), kit.Eye(2), 1)), pencil.ErrSingular)
}

func TestBasisMustBeOrthonormalAndComplete(t *testing.T) {
	assert.ErrorContains(t, kit.Err(coding.Gain(kit.Eye(2), kit.Scale(2, kit.Eye(2)))), "not orthonormal")
	assert.ErrorIs(t, kit.Err(coding.Penalty(kit.Eye(3), kit.Eye(3).Slice(0, 3, 0, 2))), pencil.ErrShape)
}
