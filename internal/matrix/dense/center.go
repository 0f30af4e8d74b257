package dense

import "github.com/commutant/commutant/internal/kernel/vec"

// Center subtracts the mean row from each row of x, and returns it. It works
// from the first row, so that a large common offset costs no digits and a
// constant column becomes exactly zero.
func Center(x Matrix) []float64 {
	mean, rest := append([]float64(nil), x.Row(0)...), make([]float64, x.Cols)
	for i := range x.Rows {
		vec.Axpy(x.Row(i), -1, mean)
		vec.Axpy(rest, 1, x.Row(i))
	}
	for j := range rest {
		rest[j] /= float64(x.Rows)
	}
	for i := range x.Rows {
		vec.Axpy(x.Row(i), -1, rest)
	}
	vec.Axpy(mean, 1, rest)
	return mean
}
