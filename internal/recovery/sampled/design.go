// Package sampled factors O(n) of the n²/2 equations [R,A] = 0, for a space of
// symmetric generators that each couple a point to few others.
//
// The equations of the first few lags pin a covariance of short range, and
// those in the rows of some anchor points pin a smooth one. Each involves few
// unknowns, and few of those are needed for long, so their QR factorisation takes
// O(n). Unlike a factor of M, it does not square the conditioning.
package sampled

import (
	"math"
	"math/rand/v2"
)

// Design says which equations to take.
type Design struct {
	// Lags is the number of diagonals of [R,A] that are taken whole.
	Lags int
	// Anchors holds the number of anchors at each scale. A point takes one
	// equation with each of the Near anchors of a scale that are nearest to it.
	Anchors []int
	Near    int
	// Free gives the row of A at each anchor unknowns of its own. An anchor
	// stands for many rows, and would otherwise weigh that many times too much.
	Free bool
	// Seed moves the anchors.
	Seed uint64
}

// Preconditioner returns a design for n points and a band of the given width, whose TᵀT is near M
// at every range of R. Its scales are about five times apart, so it has O(n log n) equations.
// A thorough one comes nearer, and takes several times as long.
func Preconditioner(n, width int, thorough bool) Design {
	const finestCell = 12
	d := Design{Lags: 5 + width, Near: 2 + 2*min(width, 2), Free: true}
	switch {
	case thorough:
		d.Lags, d.Near, d.Seed = d.Lags+4, d.Near+6, 1
	case n < 400:
		// The quicker a pass over R is, the less a better factor saves, and one scale is enough.
		d.Anchors = []int{max(d.Near+4, n/21)}
		return d
	}
	fewest := max(d.Near, 6)
	d.Anchors = []int{fewest}
	span := float64(n) / float64(fewest*finestCell)
	for k, scales := 1.0, math.Round(math.Log(span)/math.Log(5)); k <= scales; k++ {
		d.Anchors = append(d.Anchors, int(float64(fewest)*math.Pow(span, k/scales)))
	}
	return d
}

// anchor is a point that has equations with the points [lo, hi), and stands for so many rows.
type anchor struct {
	point, lo, hi int
	rows          int
	// unknown is the first of its own, if it is free.
	unknown int32
}

// anchors returns those of each scale among n points, in order. They lie at random
// in the middle of equal cells, so that no period of R hides from them.
func (d Design) anchors(n int) [][]anchor {
	random, scales := rand.New(rand.NewPCG(9, d.Seed)), make([][]anchor, len(d.Anchors))
	for scale, count := range d.Anchors {
		count = min(count, n)
		cell := float64(n) / float64(count)
		scales[scale] = make([]anchor, count)
		for k := range count {
			a := anchor{point: int(cell * (float64(k) + 0.25 + random.Float64()/2)), hi: n, rows: int(cell)}
			// The points near an end take as many anchors as the others.
			if k >= d.Near {
				a.lo = int(cell * (float64(k) + 0.5 - float64(d.Near)/2))
			}
			if k < count-d.Near {
				a.hi = int(cell * (float64(k) + 0.5 + float64(d.Near)/2))
			}
			scales[scale][k] = a
		}
	}
	return scales
}
