package eigen

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/commutant/commutant/internal/kernel/isa"
	"github.com/commutant/commutant/internal/kernel/isa/isatest"
	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/dense"
)

// entry gives entry (i, j), for i ≤ j, of a matrix of order n. It may use z, which is
// random for each entry, and x and y, which are random for row i and for column j.
type entry func(n, i, j int, z, x, y complex128) complex128

func indicator(b bool) complex128 {
	if b {
		return 1
	}
	return 0
}

func conj(z complex128) complex128 { return complex(real(z), -imag(z)) }

func power(base float64, i, n int) complex128 {
	return complex(math.Pow(base, float64(i)/float64(n)), 0)
}

var families = map[string]entry{
	"random":      func(n, i, j int, z, x, y complex128) complex128 { return z },
	"zero":        func(n, i, j int, z, x, y complex128) complex128 { return 0 },
	"ones":        func(n, i, j int, z, x, y complex128) complex128 { return 1 },
	"diagonal":    func(n, i, j int, z, x, y complex128) complex128 { return z * indicator(i == j) },
	"tridiagonal": func(n, i, j int, z, x, y complex128) complex128 { return z * indicator(j-i < 2) },
	"blocks":      func(n, i, j int, z, x, y complex128) complex128 { return z * indicator(i/5 == j/5) },
	"exchange":    func(n, i, j int, z, x, y complex128) complex128 { return indicator(i+j == n-1) },
	"rank one":    func(n, i, j int, z, x, y complex128) complex128 { return x * conj(y) },
	"clustered":   func(n, i, j int, z, x, y complex128) complex128 { return indicator(i == j) + x*conj(y) + 1e-14*z },
	"graded down": func(n, i, j int, z, x, y complex128) complex128 { return z * power(1e-160, i+j, n) },
	"graded up":   func(n, i, j int, z, x, y complex128) complex128 { return z * power(1e-160, 2*n-2-i-j, n) },
}

func build(f entry, n, planeCount int) split {
	rng := rand.New(rand.NewPCG(uint64(n), 3))
	draw := func() complex128 { return complex(rng.NormFloat64(), float64(planeCount-1)*rng.NormFloat64()) }
	x := make([]complex128, n)
	for i := range x {
		x[i] = draw()
	}
	re, im := dense.New(n, n), dense.New(n, n)
	for i := range n {
		for j := i; j < n; j++ {
			z := f(n, i, j, draw(), x[i], x[j])
			re.Set(i, j, real(z))
			re.Set(j, i, real(z))
			if i != j {
				im.Set(i, j, imag(z))
				im.Set(j, i, -imag(z))
			}
		}
	}
	return split{planeCount, [2]dense.Matrix{re, im}}
}

// decompose calls the exported functions, and gives a real result a zero imaginary plane.
func decompose(t testing.TB, a split) (values []float64, re, im dense.Matrix) {
	var err error
	if a.count == 1 {
		values, re, err = Symmetric(a.plane[0])
		im = a.plane[1]
	} else {
		values, re, im, err = Hermitian(a.plane[0], a.plane[1])
	}
	require.NoError(t, err)
	return values, re, im
}

// checkDecomposition holds A·v − λ·v and VᴴV − I to (n+8)·ε, with its own complex arithmetic.
func checkDecomposition(t *testing.T, name string, a split) {
	n, are, aim := a.rows(), a.plane[0], a.plane[1]
	name = fmt.Sprintf("%s, n = %d, %d planes", name, n, a.count)
	before := slices.Concat(are.Data, aim.Data)
	values, re, im := decompose(t, a)
	require.True(t, slices.Equal(before, slices.Concat(are.Data, aim.Data)), name)
	require.True(t, slices.IsSorted(values), name)
	bound, norm := float64(n+8)*check.Eps, vec.MaxAbs(values)

	// largest returns the largest entry of c − x·yᵀ + sign·u·wᵀ.
	largest := func(c, x, y dense.Matrix, sign float64, u, w dense.Matrix) float64 {
		dense.Mul(c, -1, x, dense.N, y, dense.T, 1)
		dense.Mul(c, sign, u, dense.N, w, dense.T, 1)
		return vec.MaxAbs(c.Data)
	}
	timesValues := func(v dense.Matrix) dense.Matrix {
		c := dense.New(n, n)
		for k, value := range values {
			vec.Scale(c.Row(k), value, v.Row(k))
		}
		return c
	}
	require.LessOrEqual(t, largest(timesValues(re), re, are, 1, im, aim), bound*norm, name)
	require.LessOrEqual(t, largest(timesValues(im), im, are, -1, re, aim), bound*norm, name)
	require.LessOrEqual(t, largest(dense.Identity(n), re, re, -1, im, im), bound, name)
	require.LessOrEqual(t, largest(dense.New(n, n), im, re, 1, re, im), bound, name)

	alone, err := Values(are)
	if a.count == 2 {
		alone, err = HermitianValues(are, aim)
	}
	require.NoError(t, err)
	vec.Axpy(alone, -1, values)
	require.LessOrEqual(t, vec.MaxAbs(alone), bound*norm, name)
}

func TestResidualAndOrthogonality(t *testing.T) {
	isatest.Each(t, func(t *testing.T) {
		for name, f := range families {
			for _, n := range []int{0, 1, 2, 3, 4, 8, 9, 16, 17, 18, 27, 50} {
				checkDecomposition(t, name, build(f, n, 1))
				checkDecomposition(t, name, build(f, n, 2))
			}
		}
	})
}

func TestOrdersThatAreShared(t *testing.T) {
	for name, f := range families {
		if name == "random" || !testing.Short() && isa.Active >= isa.AVX2 {
			checkDecomposition(t, name, build(f, 277, 1))
			checkDecomposition(t, name, build(f, 163, 2))
		}
	}
	if !testing.Short() && isa.Active >= isa.AVX2 {
		checkDecomposition(t, "random", build(families["random"], 531, 2))
	}
}

func TestExtremeScales(t *testing.T) {
	for _, scale := range []complex128{1e-300, 1e-160, 1e160, 1e300} {
		scaled := func(n, i, j int, z, x, y complex128) complex128 { return scale * z }
		checkDecomposition(t, fmt.Sprint(scale), build(scaled, 21, 1))
		checkDecomposition(t, fmt.Sprint(scale), build(scaled, 21, 2))
	}
	_, _, err := Symmetric(dense.Wrap(2, 2, []float64{1e308, 1e308, 1e308, 1e308}))
	require.ErrorIs(t, err, check.ErrNotFinite)
}

func TestViewGivesTheSameBits(t *testing.T) {
	view := build(families["random"], 30, 1).plane[0].Slice(3, 24, 3, 24)
	want, wantVectors, _ := decompose(t, splitOf(view.Clone()))
	got, gotVectors, _ := decompose(t, splitOf(view))
	require.Equal(t, want, got)
	require.Equal(t, wantVectors, gotVectors)
}

func TestProcessorCountChangesNoBit(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, a := range []split{build(families["random"], 290, 1), build(families["random"], 170, 2)} {
		var results [][]float64
		for _, procs := range []int{1, 5} {
			runtime.GOMAXPROCS(procs)
			values, re, im := decompose(t, a)
			results = append(results, slices.Concat(values, re.Data, im.Data))
		}
		require.True(t, slices.Equal(results[0], results[1]))
	}
}

func TestStaleScratchIsNotRead(t *testing.T) {
	for size := 1; size <= 1<<16; size *= 2 {
		var held [4]dense.Scratch
		for i := range held {
			held[i] = dense.Borrow(1, size)
			data := held[i].Data[:cap(held[i].Data)]
			copy(data, slices.Repeat([]float64{math.NaN()}, len(data)))
		}
		for _, s := range held {
			s.Release()
		}
	}
	checkDecomposition(t, "random", build(families["random"], 43, 1))
	checkDecomposition(t, "random", build(families["random"], 75, 2))
}
