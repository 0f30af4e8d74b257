package sample_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/stability/sample"
)

// The expected figures are those of scikit-learn 1.2.1.
func TestShrinkageMatchesScikitLearn(t *testing.T) {
	for _, c := range []struct {
		shrink           func(mat.Matrix) (*mat.SymDense, float64, error)
		count, n         int
		weight, r11, r03 float64
	}{
		{sample.LedoitWolf, 12, 4, 0.3861522090203198, 3.1610492549147065, 0.47057996183454515},
		{sample.OAS, 12, 4, 0.5812392207855316, 3.262848777443401, 0.3210249094259135},
		{sample.LedoitWolf, 5, 9, 0.7446361039466884, 8.830184548085452, 0.36733276141606747},
		{sample.OAS, 5, 9, 0.9648316603794325, 10.925908674041011, 0.0505885268313114},
		{sample.LedoitWolf, 300, 6, 0.031833411008382086, 2.7445719850886627, 0.47278250330683547},
		{sample.OAS, 300, 6, 0.04388504724026327, 2.80870932536834, 0.46689735625524525},
	} {
		x := kit.Fill(c.count, c.n, func(i, j int) float64 { return math.Sin(float64(i*i+3*j+i*j))*float64(1+j) + math.Cos(float64(i)) + 7 })
		for _, scale := range []float64{1, 0x1p400, 0x1p-400} {
			r, weight, err := c.shrink(kit.Scale(scale, x))
			require.NoError(t, err)
			assert.InDeltaSlice(t, []float64{c.weight, c.r11, c.r03}, []float64{weight, r.At(1, 1) / scale / scale, r.At(3, 0) / scale / scale}, 1e-13)
		}
		r, weight, err := c.shrink(mat.NewDense(3, 2, nil))
		require.NoError(t, err)
		assert.Zero(t, weight+kit.Norm(r))
	}
}
