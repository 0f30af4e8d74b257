package dense

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/commutant/commutant/internal/kernel/isa"
	"github.com/commutant/commutant/internal/kernel/isa/isatest"
	"github.com/commutant/commutant/internal/kernel/vec"
)

const eps = 0x1p-52

// definite returns a well-conditioned matrix whose row and column i are scaled by grade^(i/n).
func definite(n int, grade float64) Matrix {
	x := factor(N, min(n, 40), n, normals(uint64(n)))
	a := Product(x, T, x, N)
	scales := make([]float64, n)
	for i := range n {
		a.Set(i, i, a.At(i, i)+float64(n))
		scales[i] = math.Pow(grade, float64(i)/float64(n))
	}
	for i := range n {
		for j := range n {
			a.Set(i, j, a.At(i, j)*scales[i]*scales[j])
		}
	}
	return a
}

func fillLower(a Matrix, v float64) {
	for i := range a.Rows {
		for j := range i {
			a.Set(i, j, v)
		}
	}
}

func checkCholesky(t *testing.T, n int, grade float64) {
	a, u := definite(n, grade), newGuarded(n, n, math.NaN)
	Copy(u.Matrix, a)
	fillLower(u.Matrix, math.NaN())
	require.True(t, Cholesky(u.Matrix), "n = %d", n)
	u.requireIntact(t)
	fillLower(u.Matrix, 0)
	back := Product(u.Matrix, T, u.Matrix, N)
	for i := range n {
		for j := range n {
			bound := float64(n+3) * eps * math.Sqrt(a.At(i, i)) * math.Sqrt(a.At(j, j))
			if !(math.Abs(back.At(i, j)-a.At(i, j)) <= bound) {
				t.Fatalf("n = %d: UᵀU is wrong at (%d, %d)", n, i, j)
			}
		}
	}
}

func TestCholeskyResidual(t *testing.T) {
	isatest.Each(t, func(t *testing.T) {
		for _, n := range []int{0, 1, 2, 7, 8, 9, 32, 33, 127, 193} {
			checkCholesky(t, n, 1)
			checkCholesky(t, n, 1e-100)
		}
	})
	if !testing.Short() && isa.Active >= isa.AVX2 {
		checkCholesky(t, 1537, 1)
	}
}

func TestCholeskyRefusesWhatIsNotDefinite(t *testing.T) {
	for _, n := range []int{2, 50, 200} {
		require.False(t, Cholesky(New(n, n)), "zero")
		for _, last := range []float64{-1, 0, math.NaN()} {
			a := definite(n, 1)
			a.Set(n-1, n-1, last)
			require.False(t, Cholesky(a), "last entry %v", last)
		}
		singular := Identity(n)
		singular.Set(0, n-1, 1)
		require.False(t, Cholesky(singular), "rank n-1")
	}
}

func TestSolveResidual(t *testing.T) {
	isatest.Each(t, func(t *testing.T) {
		for _, n := range []int{1, 9, 65, 150} {
			u := definite(n, 1)
			require.True(t, Cholesky(u))
			clean := u.Clone()
			fillLower(u, math.NaN())
			fillLower(clean, 0)
			for _, rows := range []int{1, 2, 3, 8, 99, 197} {
				for _, op := range []Op{N, T} {
					x := newGuarded(rows, n, normals(4))
					residual := x.Clone()
					SolveUpper(u, op, x.Matrix)
					x.requireIntact(t)
					Mul(residual, -1, x.Matrix, N, clean, !op, 1)
					bound := float64(n+1) * eps * vec.MaxAbs(clean.Data) * vec.MaxAbs(x.Clone().Data)
					require.LessOrEqual(t, vec.MaxAbs(residual.Data), bound, "n = %d, %d rows, transposed %v", n, rows, op)
				}
			}
		}
	})
}

func TestSolveCholeskyIgnoresProcessorCount(t *testing.T) {
	a := definite(400, 1)
	want := factor(N, 200, 400, normals(5)).Clone()
	b := Product(want, N, a, N)
	requireSameBits(t, func() Matrix {
		u, x := a.Clone(), b.Clone()
		require.True(t, Cholesky(u))
		SolveCholesky(u, x)
		miss := x.Clone()
		vec.Axpy(miss.Data, -1, want.Data)
		require.Less(t, vec.MaxAbs(miss.Data), 1e-13)
		return x
	})
}
