package transforms_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/commutant/commutant/generators"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/transforms"
)

func TestResidualIsThatOfTheGeneratorInANearTie(t *testing.T) {
	const n = 24
	for name, r := range map[string]mat.Matrix{
		"Pascal":       kit.Fill(n, n, func(i, j int) float64 { return math.Round(combin.GeneralizedBinomial(float64(i+j), float64(i))) }),
		"Hilbert":      kit.Fill(n, n, func(i, j int) float64 { return 1 / float64(i+j+1) }),
		"nearly white": kit.Add(1, kit.Eye(n), 1e-12, kit.Symmetric(kit.Rand(1), n)),
	} {
		for width := 1; width <= 2; width++ {
			got := kit.Must(transforms.Recover(r, generators.Banded(n, width)))
			want := kit.Must(pencil.Residual(r, got.Generator()))
			assert.InDelta(t, want, got.Diagnosis().Residual, 1e-3*want+3e-16, name)

			chirped := kit.Chirped(r)
			complexGot := kit.Must(transforms.RecoverHermitian(chirped, generators.HermitianBanded(n, width)))
			want = kit.Must(pencil.ResidualHermitian(chirped, complexGot.Generator()))
			assert.InDelta(t, want, complexGot.Diagnosis().Residual, 1e-3*want+3e-16, name)
		}
	}
}
