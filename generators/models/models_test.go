package models_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
)

func TestKernelsMatchTheirFormulas(t *testing.T) {
	sinc := kit.Must(models.Sinc(9, 0.1))
	assert.InDelta(t, 0.2, sinc.At(3, 3), 0)
	assert.InDelta(t, math.Sin(2*math.Pi*0.7)/(7*math.Pi), sinc.At(8, 1), 1e-16)
	assert.InDelta(t, -0.125, kit.Must(models.AR1(5, -0.5)).At(1, 4), 0)
	assert.InDelta(t, math.Exp(-3)*0.75, kit.Must(models.MixedKernel(5, 2, 0.5)).At(0, 3), 1e-16)
	assert.Equal(t, 1.0, kit.Must(models.MixedKernel(1, 2, 0.5)).At(0, 0))
}

func TestFunctionsOfAGenerator(t *testing.T) {
	a := kit.Definite(kit.Rand(1), 7)
	var heat, diffusion mat.Dense
	heat.Exp(kit.Scale(-0.3, a))
	assert.NoError(t, diffusion.Inverse(kit.Add(1, kit.Eye(7), 2, a)))
	assert.Less(t, kit.Distance(&heat, kit.Must(models.Heat(a, 0.3))), 1e-14)
	assert.Less(t, kit.Distance(&diffusion, kit.Must(models.Diffusion(a, 2))), 1e-14)
	assert.Less(t, kit.Distance(kit.Mul(a, a), kit.Must(models.Function(a, func(x float64) float64 { return x * x }))), 1e-11)
	assert.Less(t, kit.Distance(kit.Add(0.25, a, 0.75, &heat), kit.Must(models.Mixture([]float64{0.25, 0.75}, a, &heat))), 1e-14)
}

func TestBadParameters(t *testing.T) {
	a := generators.Dirichlet(3)
	assert.ErrorIs(t, kit.Err(models.AR1(3, 1)), pencil.ErrArgument)
	assert.ErrorIs(t, kit.Err(models.Diffusion(a, -0.5)), pencil.ErrSingular)
	assert.ErrorIs(t, kit.Err(models.Heat(a, -1000)), pencil.ErrNotFinite)
	assert.ErrorIs(t, kit.Err(models.Mixture([]float64{-1}, a)), pencil.ErrArgument)
	assert.ErrorIs(t, kit.Err(models.Mixture([]float64{1, 1}, a)), pencil.ErrShape)
}
