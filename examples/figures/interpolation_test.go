package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/commutant/commutant/examples/internal/picture"
)

func TestEachSpikeIsMarkedAsACrossing(t *testing.T) {
	if testing.Short() {
		t.Skip("the sweeps are slow")
	}
	series := interpolation().Panels[3].(picture.Chart).Series
	require.Len(t, series, 3)
	// Away from a spike, the penalty falls all the way to the best weight.
	var spikes []float64
	curve, least := series[0], series[0].Y[0]
	for k := 1; curve.X[k] < 0.5; k++ {
		if curve.Y[k] > least {
			spikes = append(spikes, curve.X[k])
		}
		least = min(least, curve.Y[k])
	}
	assert.Equal(t, spikes, series[2].X)
}
