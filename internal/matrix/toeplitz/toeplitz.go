// Package toeplitz holds a symmetric Toeplitz matrix as its first row.
package toeplitz

import (
	"fmt"

	"gonum.org/v1/gonum/mat"
)

// Matrix has the entries Lags[|i−j|], which are finite and do not change.
type Matrix struct{ Lags []float64 }

// Dims returns the number of rows and of columns.
func (m *Matrix) Dims() (rows, cols int) { return len(m.Lags), len(m.Lags) }

// SymmetricDim returns the number of rows.
func (m *Matrix) SymmetricDim() int { return len(m.Lags) }

// T returns the receiver.
func (m *Matrix) T() mat.Matrix { return m }

// At returns entry (i, j).
func (m *Matrix) At(i, j int) float64 {
	if uint(i) >= uint(len(m.Lags)) || uint(j) >= uint(len(m.Lags)) {
		panic(mat.ErrIndexOutOfRange)
	}
	return m.Lags[max(i-j, j-i)]
}

// String returns the size and the first few lags.
func (m *Matrix) String() string {
	return fmt.Sprintf("Toeplitz matrix of size %d, from the lags %.4g", len(m.Lags), m.Lags[:min(len(m.Lags), 4)])
}
