package tridiag

import (
	"math"
	"slices"

	"github.com/commutant/commutant/internal/kernel/parallel"
)

// lanes is the number of Sturm sequences that run side by side. Each waits on
// its own divisions, so four cost little more than one.
const lanes = 4

// bisect returns eigenvalues first, …, first+k−1.
func (t *normalized) bisect(first, k int) []float64 {
	values := make([]float64, k)
	parallel.Ranges((k+lanes-1)/lanes, 200*len(t.d), func(lo, hi int) {
		for j := lo * lanes; j < min(k, hi*lanes); j += lanes {
			t.bisectGroup(values[j:min(k, j+lanes)], first+j)
		}
	})
	slices.Sort(values)
	return values
}

// bracket is an interval that holds an eigenvalue.
type bracket struct{ low, high float64 }

// bisectGroup finds up to lanes successive eigenvalues. While several share a
// bracket, their lanes cut it at different places.
func (t *normalized) bisectGroup(values []float64, first int) {
	var brackets [lanes]bracket
	for j := range values {
		brackets[j] = bracket{-1, 1}
	}
	for {
		open := make([]bracket, 0, lanes)
		for _, b := range brackets {
			if b.high-b.low > eps/2 && !slices.Contains(open, b) {
				open = append(open, b)
			}
		}
		if len(open) == 0 {
			break
		}
		var cuts [lanes]float64
		for lane := range cuts {
			which := lane % len(open)
			b, sharing := open[which], (lanes-which+len(open)-1)/len(open)
			cuts[lane] = b.low + (b.high-b.low)*float64(lane/len(open)+1)/float64(sharing+1)
		}
		for lane, count := range t.countBelow(cuts) {
			for j := range values {
				switch b, cut := &brackets[j], cuts[lane]; {
				case cut <= b.low || cut >= b.high:
				case count > first+j:
					b.high = cut
				default:
					b.low = cut
				}
			}
		}
	}
	for j := range values {
		values[j] = (brackets[j].low + brackets[j].high) / 2
	}
}

// countBelow returns the number of eigenvalues below each x, which is the
// number of negative pivots of T − x.
func (t *normalized) countBelow(x [lanes]float64) [lanes]int {
	// A zero pivot makes the next one infinite and the one after that right
	// again, provided that no coupling is zero.
	const leastCoupling = negligible * negligible
	p0, p1, p2, p3 := 1.0, 1.0, 1.0, 1.0
	var c0, c1, c2, c3 uint64
	e2 := t.e2[:len(t.d)]
	for i, d := range t.d {
		b := e2[i] + leastCoupling
		p0, p1, p2, p3 = d-x[0]-b/p0, d-x[1]-b/p1, d-x[2]-b/p2, d-x[3]-b/p3
		c0 += math.Float64bits(p0) >> 63
		c1 += math.Float64bits(p1) >> 63
		c2 += math.Float64bits(p2) >> 63
		c3 += math.Float64bits(p3) >> 63
	}
	return [lanes]int{int(c0), int(c1), int(c2), int(c3)}
}
