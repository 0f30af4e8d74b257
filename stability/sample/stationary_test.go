package sample_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/generators/models"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/stability/sample"
)

func TestToeplitzAveragesEachDiagonal(t *testing.T) {
	got := kit.Must(sample.Toeplitz(mat.NewDense(3, 3, []float64{1, 2, 7, 2, 3, 6, 7, 6, 8})))
	assert.Zero(t, kit.Distance(got, mat.NewDense(3, 3, []float64{4, 4, 7, 4, 4, 4, 7, 4, 4})))
}

// The lattice on the rows themselves gives the reflection coefficients, which
// are also the partial correlations in the inverse of each leading block.
func TestBurgMatchesTheLattice(t *testing.T) {
	const n, order = 11, 6
	x := kit.Draw(kit.Rand(1), 4, kit.Must(models.AR1(n, 0.7)))
	r := kit.Must(sample.Burg(kit.Must(sample.SecondMoment(x)), order))
	assert.InEpsilon(t, kit.Inner(x, x)/(4*n), r.At(0, 0), 1e-14)
	forward, backward := x, x
	for m := 1; m < n; m++ {
		var k float64
		if m <= order {
			f, b := forward.Slice(0, 4, 1, n-m+1), backward.Slice(0, 4, 0, n-m)
			k = -2 * kit.Inner(f, b) / (kit.Inner(f, f) + kit.Inner(b, b))
			forward, backward = kit.Add(1, f, k, b), kit.Add(1, b, k, f)
		}
		var inverse mat.Dense
		require.NoError(t, inverse.Inverse(r.SliceSym(0, m+1)))
		assert.InDelta(t, k, inverse.At(0, m)/inverse.At(0, 0), 1e-12, "order %d", m)
	}
}

func TestBurgOrder(t *testing.T) {
	r := kit.Must(models.AR1(20, 0.8))
	assert.Equal(t, 1, kit.Must(sample.BurgOrder(r, 1000)))
	assert.Equal(t, 0, kit.Must(sample.BurgOrder(kit.Eye(20), 1000)))
	// Added noise takes an endless order, of which more rows show more.
	noisy := kit.Add(1, r, 1, kit.Eye(20))
	assert.Greater(t, kit.Must(sample.BurgOrder(noisy, 10000)), kit.Must(sample.BurgOrder(noisy, 10)))
}

func TestBurgKeepsWhatItModelsExactly(t *testing.T) {
	tone := kit.Fill(16, 16, func(i, j int) float64 { return math.Cos(0.7 * float64(i-j)) })
	for _, r := range []mat.Matrix{tone, kit.Must(models.AR1(16, 0.9)), kit.Fill(16, 16, func(int, int) float64 { return 1 }), mat.NewDense(16, 16, nil)} {
		for _, scale := range []float64{1, 1e150, 1e-150} {
			assert.Less(t, kit.Distance(kit.Scale(1/scale, kit.Must(sample.Burg(kit.Scale(scale, r), 15))), r), 1e-9)
		}
	}
}

func TestStationaryRefusals(t *testing.T) {
	assert.ErrorIs(t, kit.Err(sample.Toeplitz(nil)), pencil.ErrEmpty)
	assert.ErrorIs(t, kit.Err(sample.Toeplitz(kit.Huge{Rows: 1 << 20, Cols: 1 << 20})), pencil.ErrTooLarge)
	assert.ErrorIs(t, kit.Err(sample.Burg(kit.Eye(3), 3)), pencil.ErrArgument)
	assert.ErrorIs(t, kit.Err(sample.Burg(kit.Diag(1, -1), 1)), pencil.ErrSingular)
	assert.ErrorIs(t, kit.Err(sample.Burg(kit.Diag(1, math.NaN()), 1)), pencil.ErrNotFinite)
	assert.ErrorIs(t, kit.Err(sample.BurgOrder(kit.Eye(3), 0)), pencil.ErrArgument)
}

func TestBurgIsSemidefiniteOnSharpSpectra(t *testing.T) {
	const n, count = 128, 128
	random, smooth := kit.Rand(2), make([]float64, 6)
	for name, signal := range map[string]func(i float64) float64{
		"chirp":      func(i float64) float64 { return math.Sin(5e-6 * i * i) },
		"slow chirp": func(i float64) float64 { return math.Sin(1e-7 * i * i) },
		"chord": func(i float64) float64 {
			phase := 2 * math.Pi * i / 44100
			return math.Sin(440*phase) + math.Sin(554*phase) + math.Sin(659*phase)
		},
		"low-passed noise": func(float64) float64 {
			v := random.NormFloat64()
			for k := range smooth {
				smooth[k] = 0.95*smooth[k] + 0.05*v
				v = smooth[k]
			}
			return v
		},
	} {
		r := kit.Must(sample.SecondMoment(kit.Fill(count, n, func(i, j int) float64 { return signal(float64(n*i + j)) })))
		for _, order := range []int{kit.Must(sample.BurgOrder(r, count)), 4, n - 1} {
			values, _ := kit.Eigen(kit.Must(sample.Burg(r, order)))
			assert.Greater(t, values[0], -1e-13*values[n-1], "%s at order %d", name, order)
		}
	}
}
