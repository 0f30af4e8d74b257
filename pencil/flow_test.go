package pencil_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/generators"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
)

// rungeKutta integrates ċ = −metric⁻¹·(M − ρG)·c by small classical steps.
func rungeKutta(m, g, metric mat.Matrix, start []float64, time float64) []float64 {
	const steps = 2000
	slope := func(c *mat.Dense) *mat.Dense {
		rho := kit.Inner(c, kit.Mul(m, c)) / kit.Inner(c, kit.Mul(g, c))
		var d mat.Dense
		if err := d.Solve(metric, kit.Mul(kit.Add(-1, m, rho, g), c)); err != nil {
			panic(err)
		}
		return &d
	}
	c, h := mat.NewDense(len(start), 1, start), time/steps
	for range steps {
		k1 := slope(c)
		k2 := slope(kit.Add(1, c, h/2, k1))
		k3 := slope(kit.Add(1, c, h/2, k2))
		k4 := slope(kit.Add(1, c, h, k3))
		c = kit.Add(1, c, h/6, kit.Add(1, kit.Add(1, k1, 1, k4), 2, kit.Add(1, k2, 1, k3)))
	}
	return mat.Col(nil, 0, c)
}

func TestFlows(t *testing.T) {
	random := kit.Rand(2)
	r := kit.Symmetric(random, 5)
	space := kit.Must(generators.Span(kit.Symmetric(random, 5), kit.Scale(2, kit.Symmetric(random, 5)), kit.Scale(0.5, kit.Gaussian(random, 5, 5))))
	m, g := literal(r, space)
	start, times := []float64{1, 1, 1}, []float64{0, 0.01, 0.1, 1, 30, 1e9}
	for name, c := range map[string]struct {
		flow   func(mat.Matrix, pencil.Space, []float64, []float64) ([]pencil.FlowPoint, error)
		metric mat.Matrix
	}{"projected": {pencil.Flow, g}, "plain": {pencil.PlainFlow, kit.Eye(3)}} {
		path, err := c.flow(r, space, start, times)
		require.NoError(t, err, name)
		assert.InDeltaSlice(t, start, path[0].Coefficients, 1e-14, name)
		assert.InDeltaSlice(t, rungeKutta(m, g, c.metric, start, 0.1), path[2].Coefficients, 1e-7, name)
		assert.InEpsilon(t, literalValues(m, g)[0], path[5].Value, 1e-13, name)
		kept := func(c0 []float64) float64 { v := mat.NewVecDense(3, c0); return mat.Inner(v, c.metric, v) }
		for k, point := range path[1:] {
			assert.LessOrEqual(t, point.Value, path[k].Value*(1+1e-14), name)
			assert.InEpsilon(t, kept(start), kept(point.Coefficients), 1e-13, name)
		}

		assert.ErrorIs(t, kit.Err(c.flow(r, space, start[:2], times)), pencil.ErrShape)
		assert.ErrorIs(t, kit.Err(c.flow(r, space, make([]float64, 3), times)), pencil.ErrArgument)
		assert.ErrorIs(t, kit.Err(c.flow(r, space, start, floats.ScaleTo(slices.Clone(times), -1, times))), pencil.ErrArgument)
	}
}
