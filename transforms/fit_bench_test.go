package transforms_test

import (
	"fmt"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/transforms"
)

// The Hahn source from many rows is the slow case: the likelihood fit then runs on every fold.
func BenchmarkFit(b *testing.B) {
	for _, size := range [][2]int{{128, 20}, {256, 200}, {300, 2000}, {128, 200000}} {
		n, count := size[0], size[1]
		sources := []mat.Matrix{resonance(n), kit.Must(models.Heat(kit.Must(generators.Hahn(n, 2, 2)), 7/float64(n*n)))}
		for k, name := range []string{"stationary", "Hahn"} {
			b.Run(fmt.Sprintf("%s/n=%d/N=%d", name, n, count), func(b *testing.B) {
				x := kit.Draw(kit.Rand(1), count, sources[k])
				for b.Loop() {
					kit.Must(transforms.Fit(b.Context(), x))
				}
			})
		}
	}
}
