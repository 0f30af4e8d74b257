package eigenpairs

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/commutant/commutant/internal/matrix/dense"
)

func TestJacobiResolvesAValueFarBelowTheRoundingOfTheLargest(t *testing.T) {
	h := dense.Wrap(2, 2, []float64{1e-34, 1e-18, 1e-18, 0.1})
	vectors := jacobi(h)
	assert.InEpsilon(t, 1e-34-1e-18*1e-18/0.1, h.At(0, 0), 1e-14)
	assert.InEpsilon(t, -1e-17, vectors.At(0, 1), 1e-14)
}
