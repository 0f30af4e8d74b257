package pencil_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/generators"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
)

func TestCommutatorsMatchProducts(t *testing.T) {
	random := kit.Rand(1)
	for _, n := range []int{1, 2, 5, 67} {
		r := kit.Definite(random, n)
		for _, a := range []mat.Matrix{kit.Gaussian(random, n, n), generators.Shift(n), generators.Dirichlet(n)} {
			c, scale := kit.Bracket(r, a), kit.Norm(r)*kit.Norm(a)
			assert.LessOrEqual(t, kit.Distance(c, kit.Must(pencil.Commutator(r, a))), 1e-15*scale)
			assert.LessOrEqual(t, kit.Distance(kit.Bracket(r, c), kit.Must(pencil.DoubleCommutator(r, a))), 1e-15*scale*kit.Norm(r))
			for _, s := range []float64{1, 1e150, 1e-150, 1e300, 1e-300} {
				assert.InDelta(t, kit.Norm(c)/scale, kit.Must(pencil.Residual(kit.Scale(s, r), kit.Scale(s, a))), 1e-15)
			}
		}
	}
	assert.Zero(t, kit.Must(pencil.Residual(mat.NewDense(3, 3, nil), generators.Shift(3))))
}
