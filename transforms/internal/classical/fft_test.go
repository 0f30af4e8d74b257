package classical

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func complexNoise(n int) []complex128 {
	x, z := noise(2*n), make([]complex128, n)
	for i := range z {
		z[i] = complex(x[i], x[n+i])
	}
	return z
}

func TestFFTAgainstItsSum(t *testing.T) {
	for _, n := range append(lengths(), 7*11*13, 4*61) {
		f, x := NewFFT(n), complexNoise(n)
		z := make([]complex128, n)
		f.Forward(z, x)
		for k := range z {
			var want complex128
			for j, v := range x {
				want += v * cmplx.Rect(1, -2*math.Pi*float64(j*k%n)/float64(n))
			}
			require.Less(t, cmplx.Abs(z[k]-want), 2e-14*math.Sqrt(float64(n)), "n=%d k=%d", n, k)
		}
		inPlace := slices.Clone(x)
		f.Forward(inPlace, inPlace)
		require.Equal(t, z, inPlace)
		f.Inverse(z, z)
		for j, v := range x {
			require.Less(t, cmplx.Abs(times(1/float64(n), z[j])-v), 5e-15, "n=%d j=%d", n, j)
		}
	}
}

func TestSmoothLength(t *testing.T) {
	for n, want := range map[int]int{1: 1, 2: 2, 7: 8, 13: 15, 1000: 1000, 2017: 2025, 100001: 101250} {
		require.Equal(t, want, SmoothLength(n))
	}
}

func BenchmarkFFT(b *testing.B) {
	for _, n := range benchmarkLengths {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			f, x, z := NewFFT(n), complexNoise(n), make([]complex128, n)
			for b.Loop() {
				f.Forward(z, x)
			}
		})
	}
}
