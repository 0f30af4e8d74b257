package transforms_test

import (
	"fmt"
	"testing"

	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/transforms"
)

func BenchmarkRecover(b *testing.B) {
	for _, n := range []int{64, 256, 1024} {
		r := kit.Must(models.Sinc(n, 0.1))
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				kit.Must(transforms.Recover(r, generators.Tridiagonal(n)))
			}
		})
	}
}

func BenchmarkRecoverLeading(b *testing.B) {
	for _, n := range []int{10000, 100000} {
		r := stationary(n, sincLag(0.1))
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				kit.Must(transforms.RecoverLeading(b.Context(), r, generators.Tridiagonal(n), 8))
			}
		})
	}
}
