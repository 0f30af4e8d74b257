package vec

import (
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestOverlap(t *testing.T) {
	x := make([]float64, 6)
	require.True(t, Overlap(x[:3], x[2:]))
	require.True(t, Overlap(x[2:3], x))
	require.False(t, Overlap(x[:3], x[3:]))
	require.False(t, Overlap(x[3:], x[:3]))
	require.False(t, Overlap(x[2:2], x))
}

func TestUnclearedStorageOutlivesACollection(t *testing.T) {
	filled := func(n int, v float64) []float64 {
		x := Uncleared(n)
		for i := range x {
			x[i] = v
		}
		return x
	}
	for _, n := range []int{0, 5, 1 << 13, 100001} {
		x := filled(n, 1)
		runtime.GC()
		require.False(t, Overlap(x, filled(n, 2)))
		require.True(t, slices.Equal(slices.Repeat([]float64{1}, n), x))
	}
}
