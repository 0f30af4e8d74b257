package dense

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/commutant/commutant/internal/kernel/isa/isatest"
)

const guard = 1e100

// guarded is a view into the middle of a larger matrix of guard values.
type guarded struct {
	Matrix
	whole Matrix
}

func newGuarded(rows, cols int, draw func() float64) guarded {
	whole := Wrap(rows+2, cols+3, slices.Repeat([]float64{guard}, (rows+2)*(cols+3)))
	g := guarded{whole.Slice(1, rows+1, 1, cols+1), whole}
	for i := range rows {
		for j := range cols {
			g.Set(i, j, draw())
		}
	}
	return g
}

func (g guarded) requireIntact(t *testing.T) {
	t.Helper()
	for i := range g.whole.Rows {
		for j, v := range g.whole.Row(i) {
			if inside := i > 0 && i <= g.Rows && j > 0 && j <= g.Cols; !inside && v != guard {
				t.Fatalf("wrote to (%d, %d) of a %d×%d matrix", i-1, j-1, g.Rows, g.Cols)
			}
		}
	}
}

// integers draws numbers on which a product is exact in any order.
func integers(seed uint64) func() float64 {
	rng := rand.New(rand.NewPCG(seed, 1))
	return func() float64 { return float64(rng.IntN(199) - 99) }
}

func normals(seed uint64) func() float64 { return rand.New(rand.NewPCG(seed, 2)).NormFloat64 }

func factor(op Op, rows, cols int, draw func() float64) Matrix {
	if op == T {
		rows, cols = cols, rows
	}
	return newGuarded(rows, cols, draw).Matrix
}

func (op Op) at(m *Matrix, i, j int) float64 {
	if op == T {
		i, j = j, i
	}
	return m.Data[i*m.Stride+j]
}

func tripleLoop(a Matrix, opA Op, b Matrix, opB Op) Matrix {
	m, k := opA.shape(a)
	_, n := opB.shape(b)
	c := New(m, n)
	for i := range m {
		for j := range n {
			var sum float64
			for p := range k {
				sum += opA.at(&a, i, p) * opB.at(&b, p, j)
			}
			c.Set(i, j, sum)
		}
	}
	return c
}

var opPairs = [][2]Op{{N, N}, {N, T}, {T, N}, {T, T}}

func TestStripMatchesTwin(t *testing.T) {
	isatest.Each(t, func(t *testing.T) {
		g, draw := activeGeometry(), integers(1)
		for m := 1; m <= g.rows; m++ {
			for n := 1; n <= 2*g.panel+9; n++ {
				k, beta := 1+(m+n)%5, float64(n%3)
				a, b := factor(N, m, k, draw), factor(N, k, n, draw)
				got, want := newGuarded(m, n, integers(2)), newGuarded(m, n, integers(2))
				s := strip{
					m: m, n: n, k: k, alpha: -3, beta: beta, a: a.Data, aRow: a.Stride, aStep: 1,
					b: b.Data, bStep: b.Stride, bPanel: g.panel, c: got.Data, cRow: got.Stride,
				}
				s.run()
				s.c = want.Data
				stripGo(&s, g.panel)
				require.True(t, slices.Equal(want.whole.Data, got.whole.Data), "%d×%d", m, n)
			}
		}
	})
}

func TestMulMatchesTripleLoop(t *testing.T) {
	shapes := [][3]int{
		{0, 3, 2}, {3, 0, 2}, {3, 3, 0}, {1, 1, 1}, {2, 3, 4}, {7, 7, 7}, {9, 25, 17}, {33, 33, 5},
		{1, 131, 70}, {3, 50, 133}, {5, 47, 131}, {17, 99, 130}, {101, 1, 90}, {50, 50, 259}, {27, 5, 1100},
		{30, 290, 20}, {2, 2300, 19}, {107, 107, 45},
	}
	if !testing.Short() {
		shapes = append(shapes, [3]int{281, 281, 170}, [3]int{41, 41, 7600}, [3]int{5, 900, 500}, [3]int{2, 700, 600}, [3]int{1500, 9, 300})
	}
	for _, shape := range shapes {
		t.Run(fmt.Sprint(shape), func(t *testing.T) {
			m, n, k, draw := shape[0], shape[1], shape[2], integers(3)
			a, b := factor(N, m, k, draw), factor(N, k, n, draw)
			as, bs := map[Op]Matrix{N: a, T: Transposed(a)}, map[Op]Matrix{N: b, T: Transposed(b)}
			want := tripleLoop(a, N, b, N)
			isatest.Each(t, func(t *testing.T) {
				for _, ops := range opPairs {
					for _, beta := range []float64{0, -2} {
						checkMul(t, want, as[ops[0]], ops[0], bs[ops[1]], ops[1], beta, false)
					}
					if m == n {
						checkMul(t, want, as[ops[0]], ops[0], bs[ops[1]], ops[1], 1, true)
					}
				}
			})
		})
	}
}

func checkMul(t *testing.T, want, a Matrix, opA Op, b Matrix, opB Op, beta float64, upper bool) {
	old, mul := 5.0, Mul
	if beta == 0 {
		old = math.NaN()
	}
	if upper {
		mul = MulUpper
	}
	c := newGuarded(want.Rows, want.Cols, func() float64 { return old })
	mul(c.Matrix, 3, a, opA, b, opB, beta)
	c.requireIntact(t)
	for i := range want.Rows {
		for j, v := range want.Row(i) {
			if (!upper || j >= i) && c.At(i, j) != 3*v+5*beta {
				t.Fatalf("transposed %v %v, beta %v, upper %v: (%d, %d) is %v, want %v", opA, opB, beta, upper, i, j, c.At(i, j), 3*v+5*beta)
			}
		}
	}
}

// requireSameBits runs compute with several values of GOMAXPROCS.
func requireSameBits(t *testing.T, compute func() Matrix) {
	t.Helper()
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	want := compute()
	for _, procs := range []int{2, 7} {
		runtime.GOMAXPROCS(procs)
		require.True(t, slices.Equal(want.Data, compute().Data), "GOMAXPROCS = %d", procs)
	}
}

func TestMulIgnoresProcessorCount(t *testing.T) {
	for _, shape := range [][3]int{{203, 301, 270}, {40, 40, 5000}, {2, 700, 600}, {9, 700, 600}} {
		for _, ops := range opPairs[:3] {
			a, b := factor(ops[0], shape[0], shape[2], normals(1)), factor(ops[1], shape[2], shape[1], normals(2))
			requireSameBits(t, func() Matrix { return Product(a, ops[0], b, ops[1]) })
		}
	}
}

func TestSmallMulAllocatesNothing(t *testing.T) {
	a, c := New(20, 20), New(20, 20)
	require.Zero(t, testing.AllocsPerRun(20, func() { Mul(c, 1, a, T, a, N, 0) }))
}

func TestTransposeAndMirror(t *testing.T) {
	isatest.Each(t, func(t *testing.T) {
		for _, shape := range [][2]int{{0, 0}, {0, 4}, {1, 1}, {8, 1}, {9, 9}, {23, 40}, {3, 6000}, {6000, 3}, {263, 263}} {
			rows, cols := shape[0], shape[1]
			a, dst := newGuarded(rows, cols, normals(1)), newGuarded(cols, rows, math.NaN)
			Transpose(dst.Matrix, a.Matrix)
			dst.requireIntact(t)
			if rows == cols {
				Mirror(a.Matrix)
				a.requireIntact(t)
			}
			for i := range rows {
				for j := range cols {
					want := dst.At(j, i)
					if rows == cols && j < i {
						want = dst.At(i, j)
					}
					if a.At(i, j) != want {
						t.Fatalf("%v: wrong at (%d, %d)", shape, i, j)
					}
				}
			}
		}
	})
}
