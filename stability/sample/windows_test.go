package sample_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/stability/sample"
)

func TestOverlapAddUndoesWindows(t *testing.T) {
	random := kit.Rand(1)
	for range 100 {
		length := 1 + random.IntN(40)
		n := 1 + random.IntN(length)
		hop := 1 + random.IntN(n)
		covered := (length-n)/hop*hop + n
		x, z := kit.Vector(random, length), kit.CGaussian(random, 1, length).RawCMatrix().Data
		require.Equal(t, x[:covered], kit.Must(sample.OverlapAdd(kit.Must(sample.Windows(x, n, hop)), hop)))
		rows := kit.Must(sample.WindowsComplex(z, n, hop))
		require.Equal(t, z[covered-1], rows.At((length-n)/hop, n-1))
		require.Equal(t, z[:covered], kit.Must(sample.OverlapAddComplex(rows, hop)))
	}
	disagreeing := mat.NewDense(3, 3, []float64{1, 2, 3, 4, 5, 6, 7, 8, 9})
	assert.InDeltaSlice(t, []float64{1, 3, 5, 7, 9}, kit.Must(sample.OverlapAdd(disagreeing, 1)), 1e-15)
	assert.ErrorIs(t, kit.Err(sample.OverlapAdd(disagreeing, 4)), pencil.ErrArgument, "a hop that leaves gaps")
}
