package sample

import (
	"cmp"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/linalg/burg"
	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/dense"
)

// Toeplitz returns the sample covariance r with each diagonal replaced by its
// mean: the estimate for windows of a stationary signal. It takes O(n²).
//
// Every lag is unbiased, but from few windows the result can be indefinite. That of [Burg] cannot.
func Toeplitz(r mat.Matrix) (*mat.SymDense, error) {
	m, unit, err := check.ScaledSymmetric("the covariance", r)
	if err != nil {
		return nil, err
	}
	return unscaled(dense.AverageDiagonals(m), unit)
}

// Burg returns the Toeplitz covariance of the autoregressive model of an order
// from 0 to n−1 that Burg's method fits to windows of a signal. It needs only
// their [Covariance] or [SecondMoment] r, and takes O(n·order² + n²) once it has
// checked, in n³/3, that r is positive semidefinite.
//
// The inverse of the result is zero beyond order off-diagonals, so it is a
// banded generator that commutes exactly. If a lower order predicts the signal
// to rounding, the model stops there.
func Burg(r mat.Matrix, order int) (*mat.SymDense, error) {
	m, unit, err := scaledCovariance(r)
	if err == nil {
		err = check.Count("the order", order, 0, m.Rows-1)
	}
	if err != nil {
		return nil, err
	}
	return unscaled(burg.Fit(m, 1, order).Covariance(m.Rows), unit)
}

// BurgOrder returns the order for [Burg], if r comes from count windows: the p
// below n, and at most 256, that minimises Σ count·(n−m)·ln(1−k_m²) + 3p over
// the reflection coefficients k_1, …, k_p.
func BurgOrder(r mat.Matrix, count int) (int, error) {
	m, _, err := scaledCovariance(r)
	if err = cmp.Or(err, check.AtLeast("the number of windows", float64(count), 1)); err != nil {
		return 0, err
	}
	return len(burg.Choose(m, 1, float64(count)).Reflections), nil
}

// scaledCovariance returns a scaled copy of r, which must be positive semidefinite.
func scaledCovariance(r mat.Matrix) (dense.Matrix, float64, error) {
	m, unit, err := check.ScaledSymmetric("the covariance", r)
	if err == nil {
		err = check.Semidefinite(m)
	}
	return m, unit, err
}

func unscaled(m dense.Matrix, unit float64) (*mat.SymDense, error) {
	if err := check.Unscale("the covariance", m.Data, unit); err != nil {
		return nil, err
	}
	return m.Sym(), nil
}
