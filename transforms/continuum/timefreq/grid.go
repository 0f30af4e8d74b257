package timefreq

import (
	"cmp"
	"math"

	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/realform"
)

// Times returns the times t_j = (j − (n−1)/2)·√(2π/n) of n samples.
func Times(n int) ([]float64, error) {
	if err := check.Length(n); err != nil {
		return nil, err
	}
	return times(n), nil
}

func spacing(n int) float64 { return math.Sqrt(2 * math.Pi / float64(n)) }

func times(n int) []float64 {
	t := make([]float64, n)
	for j := range t {
		t[j] = float64(2*j+1-n) / 2 * spacing(n)
	}
	return t
}

// checkSize refuses a grid whose complex matrices cannot be stored.
func checkSize(n int) error { return cmp.Or(check.Length(n), realform.Entries("the operator", n, n)) }

// frequencyLags returns the entries (j, k) of i·P and of P², which are real, for each j − k ≥ 0.
func frequencyLags(n int) (first, second []float64) {
	first, second = make([]float64, n), make([]float64, n)
	h, size := spacing(n), float64(n)
	second[0] = h * h * (size*size - 1) / 12
	for lag := 1; lag < n; lag++ {
		// The sine keeps its digits on the near side of the ring.
		sin := math.Sin(math.Pi * float64(min(lag, n-lag)) / size)
		first[lag] = float64(1-2*(lag%2)) * h / (2 * sin)
		second[lag] = first[lag] * h * math.Cos(math.Pi*float64(lag)/size) / sin
	}
	return first, second
}
