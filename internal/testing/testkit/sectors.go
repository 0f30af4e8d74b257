package testkit

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"
)

// Sectors returns count random sectors of up to largest dimensions each that
// make a basis, and the sector of each vector in that basis.
func Sectors(random *rand.Rand, count, largest int) (sectors []mat.Matrix, labels []int) {
	starts := []int{0}
	for k := range count {
		for range 1 + random.IntN(largest) {
			labels = append(labels, k)
		}
		starts = append(starts, len(labels))
	}
	q := Orthogonal(random, len(labels))
	for k := range count {
		sectors = append(sectors, q.Slice(0, len(labels), starts[k], starts[k+1]))
	}
	return sectors, labels
}

// Join returns the matrices side by side.
func Join(parts []mat.Matrix) *mat.Dense {
	joined := mat.DenseCopyOf(parts[0])
	for _, part := range parts[1:] {
		var wider mat.Dense
		wider.Augment(joined, part)
		joined = &wider
	}
	return joined
}

// Indicator returns 1 for true and 0 for false.
func Indicator(b bool) float64 {
	if b {
		return 1
	}
	return 0
}
