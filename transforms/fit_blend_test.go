package transforms_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/transforms"
)

// excess returns by how many dB for each sample rows of covariance r and mean zero score worse under the transform than they could.
func excess(r mat.Matrix, tr *transforms.Transform) float64 {
	inBasis, mean := kit.Mul(tr.Basis().T(), r, tr.Basis()), tr.Forward(nil, make([]float64, tr.Size()))
	values, _ := kit.Eigen(r)
	var sum float64
	for k, v := range tr.Variances() {
		sum += math.Log(v/values[k]) + (inBasis.At(k, k)+mean[k]*mean[k])/v - 1
	}
	return sum / float64(tr.Size()) * 10 / math.Ln10
}

// curves is the covariance of a twice integrated noise, whose strength falls by 60 dB along the row.
func curves(n int) mat.Matrix {
	root := kit.Fill(n, n, func(i, j int) float64 { return max(float64(i-j+1), 0) * math.Pow(1e-3, float64(j)/float64(n)) })
	return kit.Mul(root, root.T())
}

// mixedUnits is the covariance of two common factors, in columns whose spreads span 1e4.
func mixedUnits(n int) mat.Matrix {
	loadings := kit.Gaussian(kit.Rand(1), n, 2)
	units := kit.Fill(n, n, func(i, j int) float64 { return kit.Indicator(i == j) * math.Pow(10, float64(i*i%5)) })
	return kit.Mul(units, kit.Add(1, kit.Mul(loadings, loadings.T()), 1, kit.Eye(n)), units)
}

func TestBlendsOnCurvesAndTables(t *testing.T) {
	unblended := transforms.Only("coordinates", "dct", "autoregressive", "klt")
	for name, r := range map[string]mat.Matrix{"curves": curves(24), "mixed units": mixedUnits(16)} {
		random := kit.Rand(2)
		var blended, single float64
		for range 4 {
			x := kit.Draw(random, 18, r)
			tr := fit(t, x)
			blended, single = blended+penalty(r, tr), single+penalty(r, fit(t, x, unblended))
			var total float64
			for _, c := range tr.Report().Candidates {
				total += c.Weight
			}
			assert.InDelta(t, 1, total, 1e-12)
			assert.Less(t, candidate(tr, "autoregressive").Weight, 0.1, name)
		}
		assert.Less(t, blended, 0.6*single, name)
	}
}

func TestVariancesHoldForNewRows(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes many fits")
	}
	for name, r := range map[string]mat.Matrix{"curves": curves(20), "mixed units": mixedUnits(12), "resonance": resonance(20), "white": kit.Eye(12)} {
		for count, limit := range map[int]float64{5: 5, 40: 1} {
			random, mean := kit.Rand(3), 0.0
			for range 4 {
				mean += excess(r, fit(t, kit.Draw(random, count, r))) / 4
			}
			assert.Less(t, mean, limit, "%s from %d rows", name, count)
		}
	}
}

func TestOnlySaysWhatIsBlended(t *testing.T) {
	x := kit.Draw(kit.Rand(4), 20, mixedUnits(12))
	single := fit(t, x, transforms.Only("coordinates", "klt"))
	assert.Equal(t, 1.0, candidate(single, single.Report().Winner).Weight)
	shrunk := fit(t, x, transforms.Only("coordinates", "klt", "blend"))
	assert.Equal(t, "blend", shrunk.Report().Winner)
	assert.InDelta(t, 0.5, candidate(shrunk, "klt").Weight, 0.45)
	assert.Nil(t, shrunk.Generator())
	assert.Equal(t, "blend", fit(t, kit.Draw(kit.Rand(4), 20, resonance(12)), transforms.Only("blend")).Report().Winner)
	for _, name := range []string{"blend", "factor", "drifting"} {
		assert.Equal(t, name, fit(t, x, transforms.Only(), transforms.WithSpace(name, generators.Diagonal(12))).Report().Winner, "a user's own name stays free")
	}
}

// The rows are stationary, but each has a burst somewhere. A few rows make some places look louder than others.
func TestBurstsDoNotPassForDrift(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes many fits")
	}
	const n, count, trials = 30, 5, 12
	random := kit.Rand(5)
	r := kit.Must(models.AR1(n, 0.9))
	var chosen, blended float64
	for range trials {
		x := mat.NewDense(count, n, nil)
		for i := range count {
			var last float64
			for j, centre := -n, random.IntN(n); j < n; j++ {
				last = 0.9*last + random.NormFloat64()*(1+2*kit.Indicator((j+2*n-centre)%n < n/3))
				x.Set(i, max(j, 0), last)
			}
		}
		chosen, blended = chosen+penalty(r, fit(t, x)), blended+penalty(r, fit(t, x, transforms.Only("blend")))
	}
	assert.Less(t, chosen, blended/3)
}

func TestFitKeepsTheModesThatAreAskedFor(t *testing.T) {
	x := kit.Draw(kit.Rand(6), 30, kit.Must(models.AR1(10, 0.95)))
	whole := fit(t, x)
	three := kit.Must(transforms.Fit(t.Context(), x, transforms.Modes(3)))
	assert.Equal(t, whole.Variances()[:3], three.Variances())
	assert.Equal(t, whole.Report(), three.Report())
	share := floats.Sum(whole.Variances()[:2]) / floats.Sum(whole.Variances())
	assert.Equal(t, 3, kit.Must(transforms.Fit(t.Context(), x, transforms.Explained(share+1e-6))).Len())
	assert.ErrorIs(t, kit.Err(transforms.Fit(t.Context(), x, transforms.Modes(11))), pencil.ErrArgument)
}

func TestTheTotalVarianceStaysNearTheRows(t *testing.T) {
	noise := kit.Gaussian(kit.Rand(7), 40, 12)
	for name, at := range map[string]func(i, j int) float64{
		"one row far louder": func(i, j int) float64 { return noise.At(i, j) * (1 + 1e9*kit.Indicator(i == 3)) },
		"three rows repeat":  func(i, j int) float64 { return noise.At(i%3, j) },
		"one entry a row":    func(i, j int) float64 { return kit.Indicator(j == i%5) },
	} {
		x := kit.Fill(40, 12, at)
		tr := fit(t, x)
		coefficients := kit.Must(tr.ForwardBatch(nil, x))
		assert.InDelta(t, 0, math.Log(tr.TotalVariance()*40/kit.Inner(coefficients, coefficients)), math.Log(4), name)
	}
}

// A mean from five rows, and a model that is fitted to them, both make new rows stray further than those did.
// The variances allow for that, and err on the high side, where an error costs less.
func TestFewRowsGiveCautiousVariances(t *testing.T) {
	const n, trials = 12, 40
	random, r, offset := kit.Rand(8), curves(n), func(j int) float64 { return 1e6 * float64(j) }
	var levels []float64
	for range trials {
		tr := fit(t, shifted(kit.Draw(random, 5, r), offset), transforms.Only("drifting"))
		unseen, level := shifted(kit.Draw(random, 50, r), offset), 0.0
		for i := range 50 {
			white := tr.Whiten(nil, unseen.RawRowView(i))
			level += floats.Dot(white, white) / (50 * n)
		}
		levels = append(levels, level)
	}
	level := stat.GeometricMean(levels, nil)
	assert.True(t, 0.6 < level && level < 1, "whitened rows have the mean square %v", level)
}
