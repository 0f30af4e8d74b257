package tridiag

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/commutant/commutant/internal/kernel/isa/isatest"
	"github.com/commutant/commutant/internal/matrix/dense"
)

func TestSturmSums(t *testing.T) {
	for _, n := range []int{1, 2, 37} {
		m := normalize(random.matrix(n, 1))
		values := make([]float64, n)
		require.NoError(t, m.rootFreeQL(values))
		var want, twin sturm
		for j := range want.x {
			x := float64(2*j+1-shifts) / (2 * shifts)
			want.x[j], twin.x[j] = x, x
			for _, lambda := range values {
				want.g[j] += 1 / (x - lambda)
				want.h[j] += 1 / ((x - lambda) * (x - lambda))
				if lambda < x {
					want.below[j]++
				}
			}
		}
		twin.evaluateGo(m, shifts)
		isatest.Each(t, func(t *testing.T) {
			got := sturm{x: want.x}
			got.evaluate(m, shifts)
			for _, other := range []sturm{want, twin} {
				require.Equal(t, other.below, got.below)
				require.InEpsilonSlice(t, other.g[:], got.g[:], 1e-9)
				require.InEpsilonSlice(t, other.h[:], got.h[:], 1e-9)
			}
		})
	}
}

// The shifts are far from the eigenvalues, so that the derivatives and the residuals are not rounding errors.
func TestTwistedKernelsAgainstTheirTwins(t *testing.T) {
	for _, n := range []int{1, 2, 37, 400} {
		m := normalize(random.matrix(n, 2))
		var state laneState
		for j := range lanes {
			state.shift[j], state.step[j] = float64(2*j+1-lanes)/50, float64(j)/1000
		}
		isatest.Each(t, func(t *testing.T) {
			f, twin := newTwisted(m, lanes), newTwisted(m, lanes)
			f.laneState = state
			for _, step := range [][2]func(){{f.factor, twin.factorGo}, {f.findTwist, twin.findTwistGo}, {f.spread, twin.spreadGo}, {f.join, twin.joinGo}} {
				twin.laneState = f.laneState
				copy(twin.top, f.top)
				copy(twin.bottom, f.bottom)
				step[0]()
				step[1]()
				require.Equal(t, twin.twist, f.twist)
				got := slices.Concat(f.top, f.bottom, f.squares[:])
				for i, want := range slices.Concat(twin.top, twin.bottom, twin.squares[:]) {
					require.InDelta(t, want, got[i], 1e-8*(1+math.Abs(want)))
				}
			}
		})
	}
}

// Divide and conquer would hide a failure of the O(n²) method. Many pivots of these matrices are zero.
func TestSeparatedEigenvaluesNeedNoFallback(t *testing.T) {
	isatest.Each(t, func(t *testing.T) {
		for _, f := range []family{neumann, ar1, krawtchouk, random} {
			for _, n := range []int{63, 240} {
				m, values, v := normalize(f.matrix(n, 1)), make([]float64, n), dense.New(n, n)
				m.locate(values, 0, 0)
				located := slices.Clone(values)
				require.True(t, m.vectors(v, values), f.name)
				require.InDeltaSlice(t, located, values, eps)
				requirePairs(t, v, values, located, m.d, m.e[1:n])
			}
		}
	})
}
