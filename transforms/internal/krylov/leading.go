package krylov

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/dense"
)

// tolerance is the residual that Leading aims at, as a share of the largest eigenvalue.
const tolerance = 2e-9

// Leading returns count leading pairs of c, whose order is n. Suits must allow that.
func (c *Covariance) Leading(ctx context.Context, n, count int, progress func(share float64)) (Pairs, error) {
	p := Problem{Multiply: c.Multiply, Locked: dense.New(0, n), Count: count, Block: c.block(count), Progress: progress,
		Tolerance: func(values []float64, _ int) float64 { return tolerance * vec.MaxAbs(values) }}
	p.Products = max(40, (4000+40*count)/p.Block)
	if c.Circulant == nil {
		return p.Lanczos(ctx)
	}
	// Lanczos is quick where the leading values are well apart. Where the spectrum is flat at its
	// peak, as that of a process with a short memory is, a preconditioner has to tell them apart.
	gains := slices.Sorted(slices.Values(c.Circulant.Gains))
	// The circulant has about this many eigenvalues for each of the Toeplitz matrix's.
	density, peak := len(gains)/n, gains[len(gains)-1]
	rank := func(k int) float64 { return gains[max(0, len(gains)-1-density*k)] }
	if rank(count)-rank(2*count+8) > 0.02*(rank(count)-gains[0]) || rank(count)-gains[0] < tolerance*(peak-gains[0]) {
		if pairs, err := p.Lanczos(ctx); err != nil || pairs.Converged {
			return pairs, err
		}
	}
	precondition := func(values []float64, x dense.Matrix) {
		margin := max(peak-rank(count), check.Eps*(peak-gains[0]), 1e-100)
		c.Circulant.Map(func(gain float64) float64 { return margin / (peak - gain + margin) }).Multiply(x, x)
	}
	start, random := dense.New(count+8, n), rand.New(rand.NewPCG(9, 0))
	fill(start.Data, random)
	for range 2 {
		precondition(nil, start)
	}
	Orthonormalize(start, random)
	p.Products = 100
	return p.Davidson(ctx, start, precondition)
}
