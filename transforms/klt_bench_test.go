package transforms_test

import (
	"fmt"
	"testing"

	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/transforms"
)

func BenchmarkPCA(b *testing.B) {
	for _, shape := range [][2]int{{2000, 2000}, {20000, 2000}, {2000, 20000}, {100, 20000}, {100, 200000}} {
		b.Run(fmt.Sprintf("%dx%d", shape[0], shape[1]), func(b *testing.B) {
			random := kit.Rand(1)
			x := kit.Fill(shape[0], shape[1], func(_, j int) float64 { return random.NormFloat64() / float64(j+1) })
			for b.Loop() {
				kit.Must(transforms.PCA(b.Context(), x, transforms.Modes(20)))
			}
		})
	}
}
