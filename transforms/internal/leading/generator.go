package leading

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/kernel/parallel"
	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/linalg/tridiag"
	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/dense"
	"github.com/commutant/commutant/internal/recovery/basis"
	"github.com/commutant/commutant/transforms/internal/krylov"
)

// MaxWidth is the widest band whose eigenvectors are sought.
const MaxWidth = 16

// Generator is a symmetric matrix of unit norm, whose eigenvalues tend to rise with the variances.
type Generator struct {
	basis *basis.Basis
	// values are the entries on the pattern of the basis.
	coordinates, values []float64
}

// generator takes over the coordinates x, and may negate them.
func (c *Covariance) generator(b *basis.Basis, x []float64) Generator {
	g := Generator{b, x, make([]float64, len(b.Pattern))}
	b.Expand(g.values, x)
	var trend float64
	for p, at := range b.Pattern {
		trend += g.values[p] * c.source.At(int(min(at.Row, at.Col)), int(max(at.Row, at.Col))) / c.Unit
		if at.Row == at.Col {
			trend -= g.values[p] * c.Trace / float64(c.n)
		}
	}
	if trend < 0 {
		vec.Scale(g.coordinates, -1, g.coordinates)
		vec.Scale(g.values, -1, g.values)
	}
	return g
}

// Matrix returns the generator in sparse storage.
func (g Generator) Matrix() mat.Matrix { return g.basis.Generator(g.coordinates) }

// addProducts adds sign·A times each row of x to that row of dst.
func (g Generator) addProducts(dst dense.Matrix, sign float64, x dense.Matrix) {
	parallel.Ranges(x.Rows, 4*len(g.values), func(lo, hi int) {
		for k := lo; k < hi; k++ {
			to, from := dst.Row(k), x.Row(k)
			for p, at := range g.basis.Pattern {
				to[at.Row] += sign * g.values[p] * from[at.Col]
			}
		}
	})
}

// top returns the eigenvectors of the count largest eigenvalues, as rows, the largest first.
func (g Generator) top(ctx context.Context, count int) (dense.Matrix, error) {
	n, width := g.basis.N, max(g.basis.Bandwidth, 1)
	// Row i of band holds −A from its diagonal on.
	band := dense.New(n, width+1)
	for p, at := range g.basis.Pattern {
		if at.Row <= at.Col {
			band.Set(int(at.Row), int(at.Col-at.Row), -g.values[p])
		}
	}
	if width > 1 {
		return lowestOfBand(ctx, band, count)
	}
	diagonals, vectors := dense.Transposed(band), dense.New(count, n)
	_, err := tridiag.Select(vectors, diagonals.Row(0), diagonals.Row(1)[:n-1], 0)
	return vectors, err
}

// lowestOfBand is the Lanczos method on the inverse of a band matrix, shifted to just below its spectrum.
func lowestOfBand(ctx context.Context, band dense.Matrix, count int) (dense.Matrix, error) {
	n, width := band.Rows, band.Cols-1
	shifted := dense.New(n, width+1)
	factor := func(shift float64) (blas64.TriangularBand, bool) {
		copy(shifted.Data, band.Data)
		for i := range n {
			shifted.Row(i)[0] -= shift
		}
		return lapack64.Pbtrf(blas64.SymmetricBand{Uplo: blas.Upper, N: n, K: width, Data: shifted.Data, Stride: shifted.Stride})
	}
	// The lowest eigenvalue is where the shifted matrix stops being definite.
	radius := float64(2*width+2) * vec.MaxAbs(band.Data)
	edge, margin := -radius, 2*radius
	for margin > 1e-13*radius && ctx.Err() == nil {
		margin /= 2
		if _, ok := factor(edge + margin); ok {
			edge += margin
		}
	}
	for {
		root, _ := factor(edge - margin)
		pairs, err := krylov.Problem{Locked: dense.New(0, n), Count: count, Block: 2, Products: 200 + 10*count, Progress: func(float64) {},
			Tolerance: func(values []float64, k int) float64 { return 1e-11*values[k] + 1e-15*values[0] },
			Multiply: func(_ context.Context, dst, x dense.Matrix) error {
				dense.Copy(dst, x)
				for k := range dst.Rows {
					lapack64.Pbtrs(root, blas64.General(dense.Wrap(n, 1, dst.Row(k))))
				}
				return nil
			}}.Lanczos(ctx)
		if err != nil {
			return dense.Matrix{}, err
		}
		// A first value that dwarfs the last drowns it in rounding.
		if last := math.Abs(pairs.Values[count-1]); pairs.Values[0] > 1e5*last {
			margin = 1e-3 / max(last, 1e-14*pairs.Values[0])
			continue
		}
		if !pairs.Converged {
			err = fmt.Errorf("%w: the eigenvectors of the generator", check.ErrNoConvergence)
		}
		return pairs.Vectors, err
	}
}
