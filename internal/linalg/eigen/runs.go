package eigen

import "math"

// Runs returns the lengths of the runs of sorted values in which neighbours differ by at most tolerance.
func Runs(values []float64, tolerance float64) []int {
	var lengths []int
	for k, v := range values {
		if k == 0 || math.Abs(v-values[k-1]) > tolerance {
			lengths = append(lengths, 0)
		}
		lengths[len(lengths)-1]++
	}
	return lengths
}
