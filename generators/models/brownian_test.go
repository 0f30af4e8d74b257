package models_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/commutant/commutant/coding"
	"github.com/commutant/commutant/generators/models"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/transforms"
)

func TestFractionalBrownian(t *testing.T) {
	wiener := kit.Fill(6, 6, func(i, j int) float64 { return float64(min(i, j) + 1) })
	assert.Zero(t, kit.Distance(wiener, kit.Must(models.FractionalBrownian(6, 0.5))))
	r := kit.Must(models.FractionalBrownian(9, 0.3))
	assert.InDelta(t, math.Pow(5, 0.6), r.At(2, 2)+r.At(7, 7)-2*r.At(2, 7), 1e-14)
	assert.Equal(t, 1.0, kit.Must(models.FractionalBrownian(1, 0.3)).At(0, 0))

	assert.ErrorIs(t, kit.Err(models.FractionalBrownian(4, 1)), pencil.ErrArgument)
	assert.ErrorIs(t, kit.Err(models.FractionalBrownian(4, math.NaN())), pencil.ErrNotFinite)
	assert.ErrorIs(t, kit.Err(models.FractionalBrownian(0, 0.5)), pencil.ErrEmpty)
	assert.ErrorIs(t, kit.Err(models.FractionalBrownian(1<<20, 0.5)), pencil.ErrTooLarge)
}

// The penalties, in bits per sample, are NumPy's. Haar's stays bounded as n
// grows, while that of the samples themselves does not; the DCT's is lower still.
func TestHaarNearlyDecorrelatesFractionalBrownianMotion(t *testing.T) {
	for _, c := range []struct {
		n                         int
		hurst, haar, none, cosine float64
	}{
		{64, 0.2, 0.092012, 1.062340, 0.011958},
		{64, 0.5, 0.362812, 2.312462, 0.034755},
		{64, 0.8, 0.986231, 3.955817, 0.073264},
		{256, 0.2, 0.098248, 1.457811, 0.004643},
		{256, 0.5, 0.374286, 3.289055, 0.012546},
		{256, 0.8, 1.010834, 5.524257, 0.025698},
	} {
		r := kit.Must(models.FractionalBrownian(c.n, c.hurst))
		assert.InDelta(t, c.haar, kit.Must(coding.Penalty(r, kit.Must(transforms.Haar(c.n)).Basis())), 1e-6)
		assert.InDelta(t, c.none, kit.Must(coding.Penalty(r, kit.Eye(c.n))), 1e-6)
		assert.InDelta(t, c.cosine, kit.Must(coding.Penalty(r, kit.Must(transforms.DCT(c.n)).Basis())), 1e-6)
	}
}

func ExampleFractionalBrownian() {
	r, _ := models.FractionalBrownian(256, 0.2)
	haar, _ := transforms.Haar(256)
	bits, _ := coding.Penalty(r, haar.Basis())
	fmt.Printf("the Haar basis costs %.3f bits per sample more than the KLT\n", bits)
	// Output: the Haar basis costs 0.098 bits per sample more than the KLT
}
