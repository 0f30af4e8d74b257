package transforms_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/generators/models"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/transforms"
)

func TestGridFindsASeparableBasis(t *testing.T) {
	random := kit.Rand(1)
	for _, sizes := range [][]int{{8, 8}, {3, 1, 5, 2}} {
		var axes []mat.Matrix
		for _, size := range sizes {
			axes = append(axes, kit.Must(models.Heat(kit.Symmetric(random, size), 0.5)))
		}
		r := kron(axes...)
		x := shifted(kit.Draw(random, 60, r), func(j int) float64 { return float64(10 * j) })
		tr := fit(t, x, transforms.Grid(sizes...))
		assert.Equal(t, "separable", tr.Report().Winner)
		assert.InDelta(t, min(candidate(tr, "separable-dct").Score, candidate(tr, "coordinates").Score)-candidate(tr, "separable").Score, tr.Report().Lead, 1e-12)
		assert.Less(t, penalty(r, tr), 0.03)
		assert.Less(t, excess(r, kit.Must(tr.WithMean(make([]float64, tr.Size())))), 0.4)
		assert.Less(t, kit.OffDiagonal(tr.Generator(), tr.Basis()), 1e-12)
		assert.Less(t, len(kit.Must(tr.MarshalBinary())), 4000)
	}
}

func TestGridYieldsToWhatIsNotSeparable(t *testing.T) {
	diagonal := kit.Fill(36, 36, func(p, q int) float64 {
		down, across := float64(p/6-q/6), float64(p%6-q%6)
		return math.Exp(-math.Abs(down-across) - math.Abs(down+across)/40)
	})
	tr := fit(t, kit.Draw(kit.Rand(2), 200, diagonal), transforms.Grid(6, 6))
	assert.Less(t, penalty(diagonal, tr), penalty(diagonal, kit.Must(transforms.Separable(kit.Must(transforms.DCT(6)), kit.Must(transforms.DCT(6)))))/3)
}

func TestGridReachesWholeImages(t *testing.T) {
	if testing.Short() {
		t.Skip("the images are large")
	}
	// Each image is a Markov field whose innovations have the variance 1.
	const side, count = 512, 3
	images := kit.Gaussian(kit.Rand(3), count+1, side*side)
	for i := range count + 1 {
		image := images.RawRowView(i)
		for p := range image {
			if p%side > 0 {
				image[p] += 0.9 * image[p-1]
			}
		}
		for p := side; p < len(image); p++ {
			image[p] += 0.7 * image[p-side]
		}
	}
	tr := kit.Must(transforms.Fit(t.Context(), images.Slice(0, count, 0, side*side), transforms.Grid(side, side), transforms.Only("separable-dct", "separable")))
	unseen := images.RawRowView(count)
	assert.InDelta(t, math.Log(2*math.Pi*math.E)/2, -tr.LogProb(unseen)/(side*side), 0.01)
	assert.Less(t, floats.Distance(unseen, tr.Inverse(nil, tr.Forward(nil, unseen)), math.Inf(1)), 1e-10)
}

func TestGridRefusals(t *testing.T) {
	x := kit.Gaussian(kit.Rand(4), 6, 12)
	for _, sizes := range [][]int{nil, {0, 12}, {-3, -4}, append(slices.Repeat([]int{1}, 40), 12)} {
		assert.ErrorIs(t, kit.Err(transforms.Fit(t.Context(), x, transforms.Grid(sizes...))), pencil.ErrArgument, sizes)
	}
	for _, sizes := range [][]int{{3, 3}, {1 << 30, 1 << 30, 16, 12}} {
		assert.ErrorIs(t, kit.Err(transforms.Fit(t.Context(), x, transforms.Grid(sizes...))), pencil.ErrShape, sizes)
	}
}

func TestASmallLeadIsNotWorthAStoredBasis(t *testing.T) {
	random := kit.Rand(5)
	axis, texture := kit.Must(models.Heat(kit.Symmetric(random, 4), 0.5)), kit.Gaussian(random, 16, 1)
	r := kit.Add(1, kron(axis, axis), 0.04, kit.Mul(texture, texture.T()))
	tr := fit(t, kit.Draw(random, 2000, r), transforms.Grid(4, 4))
	assert.Equal(t, "separable", tr.Report().Winner)
	assert.Less(t, candidate(tr, "blend").Score, candidate(tr, "separable").Score-3*candidate(tr, "blend").StdErr)
	assert.Less(t, 6.02*penalty(r, tr), 0.3)
}
