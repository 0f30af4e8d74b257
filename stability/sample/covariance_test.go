package sample_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/stability/sample"
)

func TestWindows(t *testing.T) {
	signal := []float64{1, 2, 3, 4, 5, 6}
	assert.Equal(t, mat.NewDense(2, 3, []float64{1, 2, 3, 3, 4, 5}), kit.Must(sample.Windows(signal, 3, 2)))
	assert.ErrorIs(t, kit.Err(sample.Windows(signal, 7, 1)), pencil.ErrArgument)
	assert.ErrorIs(t, kit.Err(sample.Windows(signal, 2, 0)), pencil.ErrArgument)
}

func TestCovarianceMatchesGonum(t *testing.T) {
	random := kit.Rand(1)
	for _, shape := range [][2]int{{2, 1}, {5, 9}, {3000, 101}} {
		x := kit.Gaussian(random, shape[0], shape[1])
		var want mat.SymDense
		stat.CovarianceMatrix(&want, x, nil)
		assert.Less(t, kit.Distance(&want, kit.Must(sample.Covariance(x))), 1e-13)
		assert.Less(t, kit.Distance(&want, kit.Must(sample.Covariance(mat.DenseCopyOf(x.T()).T()))), 1e-13)
		assert.Less(t, kit.Distance(kit.Scale(1/float64(shape[0]), kit.Mul(x.T(), x)), kit.Must(sample.SecondMoment(x))), 1e-13)
	}
}

func TestLargeMean(t *testing.T) {
	r := kit.Must(sample.Covariance(mat.NewDense(2, 2, []float64{1e9 + 1, 1e9, 1e9, 1e9 + 1})))
	assert.Zero(t, kit.Distance(r, mat.NewDense(2, 2, []float64{0.5, -0.5, -0.5, 0.5})))
}

func TestAccumulatorsMerge(t *testing.T) {
	random := kit.Rand(2)
	counts := kit.Fill(100, 4, func(i, _ int) float64 { return float64(i + random.IntN(50)) })
	x := kit.Fill(100, 4, func(i, j int) float64 { return 1e15 + counts.At(i, j) })
	var want mat.SymDense
	stat.CovarianceMatrix(&want, counts, nil)

	var total, single, empty sample.Accumulator
	for i := range 30 {
		require.NoError(t, single.Add(x.Slice(i, i+1, 0, 4)))
	}
	for _, part := range []*sample.Accumulator{&empty, &single, nil} {
		require.NoError(t, total.Merge(part))
	}
	var rest sample.Accumulator
	require.NoError(t, rest.Add(x.Slice(30, 100, 0, 4)))
	require.NoError(t, total.Merge(&rest))

	var remote sample.Accumulator
	require.NoError(t, remote.Add(counts.Slice(0, 30, 0, 4)))
	require.NoError(t, empty.Add(counts.Slice(30, 100, 0, 4)))
	require.NoError(t, empty.AddMoments(remote.Count(), remote.Mean(), kit.Must(remote.Covariance())))
	assert.Less(t, kit.Distance(&want, kit.Must(empty.Covariance())), 1e-11)

	assert.ErrorIs(t, total.Add(kit.With(x, 99, 3, math.NaN())), pencil.ErrNotFinite)
	assert.ErrorIs(t, total.Add(kit.Scale(1e200, x)), pencil.ErrNotFinite)
	assert.ErrorIs(t, total.Add(kit.Eye(3)), pencil.ErrShape)
	assert.ErrorIs(t, kit.Err(new(sample.Accumulator).Covariance()), pencil.ErrArgument)

	assert.EqualValues(t, 100, total.Count())
	assert.InDelta(t, stat.Mean(mat.Col(nil, 2, counts), nil), total.Mean()[2]-1e15, 0.125)
	assert.Less(t, kit.Distance(&want, kit.Must(total.Covariance())), 1e-11)
	require.NoError(t, total.Merge(&total))
	assert.Less(t, kit.Distance(kit.Scale(198.0/199, &want), kit.Must(total.Covariance())), 1e-11)
}
