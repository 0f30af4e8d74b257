package models

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/toeplitz"
)

// Stationary returns the Toeplitz covariance R_ij = lags[|i−j|] of a stationary
// process with the given autocovariance. It takes O(n) memory, and transforms.KLTLeading
// multiplies it by FFTs. That the lags are positive definite is not checked;
// variances that add up to more than the TotalVariance show that they are not.
func Stationary(lags []float64) (mat.Symmetric, error) {
	if err := cmp.Or(check.Length(len(lags)), check.Finite("the lags", lags)); err != nil {
		return nil, err
	}
	return &toeplitz.Matrix{Lags: slices.Clone(lags)}, nil
}
