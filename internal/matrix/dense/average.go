package dense

import "github.com/commutant/commutant/internal/kernel/vec"

// AverageDiagonals returns the Toeplitz matrix that is nearest to the symmetric matrix r.
func AverageDiagonals(r Matrix) Matrix {
	n := r.Rows
	lags := make([]float64, n)
	for i := range n {
		vec.Axpy(lags[:n-i], 1, r.Row(i)[i:])
	}
	for k := range lags {
		lags[k] /= float64(n - k)
	}
	return Toeplitz(lags)
}
