package modes

import (
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	kit "github.com/commutant/commutant/internal/testing/testkit"
)

func TestTridiagonalInAnyStorage(t *testing.T) {
	a := mat.NewDense(3, 3, []float64{1, 4, 0, 4, 2, 5, 0, 5, 3})
	for name, form := range kit.Forms(a) {
		want := Generator{diagonal: []float64{-1, -2, -3}, off: []float64{-4, -5}}
		require.Equal(t, want, kit.Must(NewGenerator(form, -1)), name)
	}
	rounded := kit.Must(NewGenerator(kit.With(a, 1, 0, 4+0x1p-40), 1))
	require.Equal(t, []float64{4 + 0x1p-41, 5}, rounded.off)
	require.Nil(t, kit.Must(NewGenerator(kit.With(a, 1, 0, -4), 1)).diagonal, "a skew part widens the band")
}
