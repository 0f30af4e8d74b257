// Package krylov finds the leading eigenpairs of a symmetric matrix from its products with blocks of vectors.
//
// Vectors are rows, and eigenvalues fall.
package krylov

import (
	"context"
	"fmt"
	"math"

	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/linalg/eigen"
	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/dense"
)

// Problem is a symmetric matrix, on the vectors orthogonal to the orthonormal rows of Locked.
type Problem struct {
	// Multiply sets each row of dst to the matrix times that row of x.
	Multiply func(ctx context.Context, dst, x dense.Matrix) error
	// Locked has the order of the matrix as its number of columns, even if it has no rows.
	Locked dense.Matrix
	// Count is the number of pairs, and Block the number of vectors in one product.
	Count, Block int
	// Start, if it has rows, takes the place of the first random vectors of Lanczos.
	Start dense.Matrix
	// Tolerance returns the residual at which pair k has converged, given the Count leading Ritz values.
	Tolerance func(values []float64, k int) float64
	// Products is the number of products after which an iteration gives up.
	Products int
	// Progress is told the share of the digits that has been gained.
	Progress func(share float64)
}

// Pairs holds Ritz pairs, and ‖A·u − value·u‖ for each.
type Pairs struct {
	Values, Residuals []float64
	Vectors           dense.Matrix
	Converged         bool
	// Products is the number that they took.
	Products int
}

// Suits reports whether iteration has room to find count pairs in n dimensions, and costs less than finding all.
func Suits(n, count int) bool { return n > 6*(count+8) }

// judge sets Converged, and reports progress.
func (p Problem) judge(pairs *Pairs) {
	excess := 1.0
	for k, residual := range pairs.Residuals {
		if tolerance := p.Tolerance(pairs.Values, k); residual > tolerance {
			excess = max(excess, residual/tolerance)
		}
	}
	pairs.Converged = excess == 1
	p.Progress(max(0, 1-math.Log10(excess)/9))
}

// ritz returns the eigenpairs of the matrix whose upper triangle is h, by falling value.
func ritz(h dense.Matrix) ([]float64, dense.Matrix, error) {
	h = h.Clone()
	dense.Mirror(h)
	vec.Scale(h.Data, -1, h.Data)
	values, vectors, err := eigen.Symmetric(h)
	vec.Scale(values, -1, values)
	return values, vectors, err
}

// multiply is Multiply, and refuses a result whose squares would overflow.
func (p Problem) multiply(ctx context.Context, dst, x dense.Matrix) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if err := p.Multiply(ctx, dst, x); err != nil {
		return err
	}
	if !(vec.MaxAbs(dst.Data) < 1e140) {
		return fmt.Errorf("%w: a product with the covariance overflows; scale it down", check.ErrNotFinite)
	}
	return nil
}

// rotate replaces the first rows of x by turn·x.
func rotate(x, turn dense.Matrix) {
	const strip = 4096
	work := dense.New(turn.Rows, min(strip, x.Cols))
	for j := 0; j < x.Cols; j += strip {
		end := min(j+strip, x.Cols)
		part := work.Slice(0, turn.Rows, 0, end-j)
		dense.Mul(part, 1, turn, dense.N, x.Slice(0, x.Rows, j, end), dense.N, 0)
		dense.Copy(x.Slice(0, turn.Rows, j, end), part)
	}
}
