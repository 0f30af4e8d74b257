package sample_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/stability/sample"
)

func TestOverlapAddPatchesUndoesPatches(t *testing.T) {
	random := kit.Rand(1)
	for range 200 {
		rows, cols := 1+random.IntN(12), 1+random.IntN(12)
		side := 1 + random.IntN(min(rows, cols))
		hop := 1 + random.IntN(side)
		image := kit.Fill(rows, cols+1, func(int, int) float64 { return random.NormFloat64() }).Slice(0, rows, 1, cols+1)
		x := kit.Must(sample.Patches(image, side, hop))
		count, _ := x.Dims()
		require.Equal(t, image.At(rows-1, cols-1), x.At(count-1, side*side-1))
		require.True(t, mat.Equal(image, kit.Must(sample.OverlapAddPatches(x, rows, cols, hop))))
		require.True(t, mat.Equal(image.T(), kit.Must(sample.OverlapAddPatches(kit.Must(sample.Patches(image.T(), side, hop)), cols, rows, hop))))
	}
}

func TestPatchesThatDisagreeAreAveraged(t *testing.T) {
	x := mat.NewDense(2, 4, []float64{1, 2, 3, 4, 10, 20, 30, 40})
	assert.Equal(t, []float64{1, 6, 20, 3, 17, 40}, kit.Must(sample.OverlapAddPatches(x, 2, 3, 2)).RawMatrix().Data)
	assert.ErrorIs(t, kit.Err(sample.OverlapAddPatches(x, 4, 4, 2)), pencil.ErrShape, "too few patches")
	assert.ErrorIs(t, kit.Err(sample.OverlapAddPatches(x.T(), 2, 3, 1)), pencil.ErrShape, "no square")
	assert.ErrorIs(t, kit.Err(sample.OverlapAddPatches(x, 2, 5, 3)), pencil.ErrArgument, "a hop that leaves gaps")
	assert.Error(t, kit.Err(sample.OverlapAddPatches(x, math.MaxInt, math.MaxInt, 1)))
	assert.ErrorIs(t, kit.Err(sample.Patches(x, 3, 1)), pencil.ErrArgument, "a patch larger than the image")
}
