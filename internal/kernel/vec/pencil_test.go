package vec

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/commutant/commutant/internal/kernel/isa/isatest"
)

// smallIntegers keeps every sum exact, so that a kernel must equal its twin.
func smallIntegers(random *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = float64(random.IntN(7) - 3)
	}
	return x
}

func TestEliminateFollowsItsFormula(t *testing.T) {
	isatest.Each(t, func(t *testing.T) {
		random := rand.New(rand.NewPCG(1, 0))
		for _, width := range []int{8, 24, 32, 56, 104, 208} {
			for k := 0; k < width-1; k += 1 + k/8 {
				rows, stride := 1+random.IntN(9), width+random.IntN(9)
				a, w := smallIntegers(random, rows*stride), smallIntegers(random, width)
				clear(w[:k+1])
				want, wantDots, dots := slices.Clone(a), make([]float64, width), smallIntegers(random, width)
				for r := range rows {
					row := want[r*stride:]
					for c := k + 1; c < width; c++ {
						row[c] -= row[k] * w[c]
						wantDots[c] += row[k+1] * row[c]
					}
				}
				Eliminate(dots, w, a, stride, rows, k)
				require.Equal(t, want, a)
				require.Equal(t, wantDots[k+1:], dots[k+1:])
			}
		}
	})
}

func TestReflectFollowsItsFormula(t *testing.T) {
	isatest.Each(t, func(t *testing.T) {
		random := rand.New(rand.NewPCG(4, 0))
		for _, width := range []int{8, 24} {
			for k := range width {
				w, row, dots := smallIntegers(random, width), smallIntegers(random, width), smallIntegers(random, width)
				clear(w[:k])
				wantW, wantRow := make([]float64, width), slices.Clone(row)
				for c := k + 1; c < width; c++ {
					wantW[c] = -2 * (dots[c] + 3*row[c])
					wantRow[c] -= 3 * wantW[c]
				}
				Reflect(w, row, dots, 3, -2, k)
				require.Equal(t, wantW, w)
				require.Equal(t, wantRow, row)
			}
		}
	})
}

func TestSubstitutionMatchesItsTwin(t *testing.T) {
	isatest.Each(t, func(t *testing.T) {
		random := rand.New(rand.NewPCG(2, 0))
		for columns := 1; columns < 20; columns++ {
			for rows := range min(columns, 10) + 1 {
				x, index, entries := make([][4]float64, 30), make([]int32, columns), smallIntegers(random, rows*columns)
				for u, place := range random.Perm(len(x)) {
					x[u] = [4]float64(smallIntegers(random, 4))
					if place < columns {
						index[place] = int32(u)
					}
				}
				want := slices.Clone(x)
				forwardRowsGo(want, index, entries, rows)
				ForwardRows(x, index, entries, rows)
				require.Equal(t, want, x)
				backwardRowsGo(want, index, entries, rows)
				BackwardRows(x, index, entries, rows)
				require.Equal(t, want, x)
			}
		}
	})
}

func TestCommutatorRowFollowsItsFormula(t *testing.T) {
	isatest.Each(t, func(t *testing.T) {
		random := rand.New(rand.NewPCG(3, 0))
		for b := range 5 {
			for _, n := range []int{5, 8, 19, 32, 601} {
				h, lo := 2*b+1, random.IntN(n)
				o := CommutatorRow{RStride: n, AStride: n + 3, R: smallIntegers(random, h*n), A: smallIntegers(random, h*(n+3)),
					G: smallIntegers(random, h*(n+3)), Scalars: smallIntegers(random, h), Dots: smallIntegers(random, h)}
				g, dots, energy := slices.Clone(o.G), make([]float64, h), 0.0
				for j := lo; j < n; j++ {
					var c float64
					for s := range h {
						c += o.R[b*n+j+s-b]*o.A[s*o.AStride+j] - o.Scalars[s]*o.R[s*n+j]
					}
					energy += c * c
					for s := range h {
						g[s*o.AStride+j] += o.R[b*n+j+s-b] * c
						dots[s] += o.R[s*n+j] * c
					}
				}
				require.Equal(t, energy, o.Adjoint(lo, n))
				require.Equal(t, g, o.G)
				require.Equal(t, dots, o.Dots)
			}
		}
	})
}
