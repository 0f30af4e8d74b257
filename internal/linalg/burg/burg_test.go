package burg_test

import (
	"math/cmplx"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/commutant/commutant/internal/linalg/burg"
	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/realform"
	kit "github.com/commutant/commutant/internal/testing/testkit"
)

func TestComplexModelMatchesTheLatticeOnTheSamples(t *testing.T) {
	const n, order = 9, 5
	x := kit.CGaussian(kit.Rand(1), n, 1)
	r := kit.Must(check.Matrix("", kit.Must(realform.Covariance("", kit.CMul(x, x.H())))))
	model := burg.Fit(r, 2, order)
	f, b := x.RawCMatrix().Data, append([]complex128(nil), x.RawCMatrix().Data...)
	for m := range order {
		f, b = f[1:], b[:len(b)-1]
		var cross, energy complex128
		for i := range f {
			cross, energy = cross+f[i]*cmplx.Conj(b[i]), energy+f[i]*cmplx.Conj(f[i])+b[i]*cmplx.Conj(b[i])
		}
		k := -2 * cross / energy
		assert.Less(t, cmplx.Abs(k-model.Reflections[m]), 1e-13, "order %d", m+1)
		for i := range f {
			f[i], b[i] = f[i]+k*b[i], b[i]+cmplx.Conj(k)*f[i]
		}
	}
	covariance := model.Covariance(n)
	assert.Less(t, kit.Distance(kit.Mul(covariance.Dense(), model.Precision(n).Dense()), kit.Scale(model.Variance, kit.Eye(2*n))), 1e-11)
	assert.Less(t, kit.Distance(burg.Fit(covariance, 2, order).Covariance(n).Dense(), covariance.Dense()), 1e-12)
}
