package stability_test

import (
	"context"
	"flag"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/stability"
)

var calibrate = flag.Bool("calibrate", false, "measure levels and coverage over 1,000 trials")

// trials returns how many to run, and by how much a rate of 5% may then be off.
func trials(t *testing.T) (count int, slack float64) {
	switch {
	case *calibrate:
		return 1000, 0.02
	case testing.Short():
		t.Skip("a rate takes many trials")
	}
	return 150, 0.045
}

// sources turn a covariance into observations that have it, up to a factor.
var sources = map[string]func(random *rand.Rand, count int, r mat.Matrix) *mat.Dense{
	"Gaussian": kit.Draw,
	"Student, 3 degrees": func(random *rand.Rand, count int, r mat.Matrix) *mat.Dense {
		x := kit.Draw(random, count, r)
		for i := range count {
			floats.Scale(1/kit.Norm(kit.Gaussian(random, 3, 1)), x.RawRowView(i))
		}
		return x
	},
	"skewed, with a mean": func(random *rand.Rand, count int, r mat.Matrix) *mat.Dense {
		n, _ := r.Dims()
		return kit.Mul(kit.Fill(count, n, func(int, int) float64 { return 100 + random.ExpFloat64() }), kit.Must(models.Function(r, math.Sqrt)))
	},
}

func TestCommutesKeepsItsLevelAndHasPower(t *testing.T) {
	const n = 16
	count, slack := trials(t)
	cosine := kit.Must(models.Heat(generators.Neumann(n), 1))
	for _, c := range []struct {
		name  string
		r, a  mat.Matrix
		holds bool
	}{
		{"cosine", cosine, generators.Neumann(n), true},
		{"reflection", kit.Must(models.MixedKernel(n, 2, 0.5)), generators.Reflection(n), true},
		{"shift", kit.Must(models.Heat(generators.Periodic(n), 1)), generators.Shift(n), true},
		{"cosine, on a blend with half Fourier", kit.Must(models.Heat(kit.Add(0.5, generators.Neumann(n), 0.5, generators.Periodic(n)), 1)), generators.Neumann(n), false},
		{"cosine, on AR(1) 0.5", kit.Must(models.AR1(n, 0.5)), generators.Neumann(n), false},
	} {
		for name, draw := range sources {
			random, rejected := kit.Rand(5), 0.0
			for trial := range count {
				p := kit.Must(stability.Commutes(t.Context(), draw(random, 200, c.r), c.a, stability.Resamples(199), stability.Seed(uint64(trial))))
				rejected += kit.Indicator(p <= 0.05) / float64(count)
			}
			t.Logf("%-37s %-20s rejected in %.1f%%", c.name, name, 100*rejected)
			if c.holds {
				// The levels are those that the doc comment of Commutes gives.
				assert.InDelta(t, 0.05+0.02*kit.Indicator(name == "skewed, with a mean"), rejected, slack, "%s, %s", c.name, name)
			} else if name == "Gaussian" {
				assert.Greater(t, rejected, 0.15, c.name)
			}
		}
	}
}

func TestCommutesAtTheExtremes(t *testing.T) {
	x := kit.Draw(kit.Rand(6), 3000, kit.Must(models.AR1(8, 0.8)))
	p := func(x, a mat.Matrix) float64 { return kit.Must(stability.Commutes(t.Context(), x, a)) }
	assert.Equal(t, 0.001, p(x, generators.Shift(8)))
	assert.Equal(t, 1.0, p(x, generators.Identity(8)))
	assert.Equal(t, 1.0, p(mat.NewDense(9, 8, nil), generators.Shift(8)))
	assert.Equal(t, p(x, generators.Reflection(8)), p(kit.Scale(1e-200, x), kit.Scale(1e200, generators.Reflection(8))))
	assert.ErrorIs(t, kit.Err(stability.Commutes(t.Context(), x.Slice(0, 7, 0, 8), generators.Shift(8))), pencil.ErrArgument)

	weak := kit.Fill(200, 3, func(i, j int) float64 { return []float64{1e8 * x.At(i+200, 0), x.At(i, 0), x.At(i, 1)}[j] })
	assert.Equal(t, 0.001, p(weak, generators.Position(3)), "a strong mode hides no weak ones")

	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	assert.ErrorIs(t, kit.Err(stability.Commutes(cancelled, x, generators.Shift(8))), context.Canceled)
	assert.ErrorIs(t, kit.Err(stability.Bootstrap(cancelled, x, generators.Tridiagonal(8), 0.9)), context.Canceled)
}

func TestBootstrapCoversTheTruth(t *testing.T) {
	const n = 16
	count, slack := trials(t)
	truth := kit.Add(1, generators.Neumann(n), 0.1, generators.Position(n))
	r := kit.Must(models.Heat(truth, 1))
	ripple := func(rate float64) mat.Matrix {
		return kit.Jacobi(n, func(i int) float64 { return math.Cos(rate * float64(i)) }, func(int) float64 { return 0 })
	}
	// Noise adds about 0.015 to each eigenvalue. The gaps are about 0.2 and 0.006.
	wide := kit.Must(generators.Span(generators.Identity(n), truth, ripple(math.Pi), ripple(2)))
	narrow := kit.Must(generators.Span(generators.Identity(n), generators.Neumann(n), generators.Position(n)))
	for separation, space := range map[string]pencil.Space{"well separated": wide, "poorly separated": narrow} {
		for name, draw := range sources {
			random, covered, width := kit.Rand(7), 0.0, 0.0
			for trial := range count {
				interval := kit.Must(stability.Bootstrap(t.Context(), draw(random, 200, r), space, 0.9, stability.Resamples(39), stability.Seed(uint64(trial))))
				covered += kit.Indicator(2*math.Asin(kit.GeneratorError(interval.Generator, truth)/2) <= interval.Angle) / float64(count)
				width += interval.Angle / float64(count)
			}
			t.Logf("%-17s %-20s covered in %.1f%%, mean angle %.3f", separation, name, 100*covered, width)
			assert.Greater(t, covered, 0.87-slack, name)
			assert.True(t, name != "Gaussian" || separation != "well separated" || width < 0.2, "the interval is narrow enough to act on")
		}
	}
	assert.Equal(t, math.Pi/2, kit.Must(stability.Bootstrap(t.Context(), mat.NewDense(9, n, nil), wide, 0.9)).Angle)
}
