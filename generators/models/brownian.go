package models

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/dense"
)

// FractionalBrownian returns the covariance of fractional Brownian motion at
// the times 1, …, n, for a Hurst exponent 0 < H < 1:
//
//	R(s,t) = (s^{2H} + t^{2H} − |s−t|^{2H}) / 2.
//
// With H = ½ it is min(s, t), whose inverse is tridiagonal. The process is
// self-similar, so wavelets decorrelate it nearly, but not exactly.
func FractionalBrownian(n int, hurst float64) (*mat.SymDense, error) {
	if err := cmp.Or(check.Entries("the covariance", n, n), check.Between("the Hurst exponent", hurst, 0, 1)); err != nil {
		return nil, err
	}
	powers := make([]float64, n+1)
	for t := range powers {
		powers[t] = math.Pow(float64(t), 2*hurst)
	}
	r := dense.New(n, n)
	for i := range n {
		for j := range n {
			r.Set(i, j, (powers[i+1]+powers[j+1]-powers[max(i-j, j-i)])/2)
		}
	}
	return r.Sym(), nil
}
