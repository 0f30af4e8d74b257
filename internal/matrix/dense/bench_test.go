package dense

import (
	"fmt"
	"testing"

	"github.com/commutant/commutant/internal/kernel/isa"
)

func random(op Op, rows, cols int) Matrix { return factor(op, rows, cols, normals(1)).Clone() }

func reportRate(b *testing.B, flops float64) {
	b.ReportMetric(flops*float64(b.N)/float64(b.Elapsed().Nanoseconds()), "GFLOP/s")
}

func (op Op) letter() string { return map[Op]string{N: "N", T: "T"}[op] }

func BenchmarkMul(b *testing.B) {
	for _, s := range [][3]int{
		{4, 4, 4}, {24, 24, 24}, {128, 128, 128}, {256, 256, 256}, {1024, 1024, 1024},
		{2, 2048, 2048}, {16, 2048, 2048}, {32, 2048, 2048}, {2048, 8, 2048}, {24, 8191, 24}, {24, 24, 8191}, {1024, 1024, 16},
	} {
		for _, ops := range opPairs[:3] {
			b.Run(fmt.Sprintf("%dx%dx%d/%s%s", s[0], s[1], s[2], ops[0].letter(), ops[1].letter()), func(b *testing.B) {
				x, y, c := random(ops[0], s[0], s[2]), random(ops[1], s[2], s[1]), New(s[0], s[1])
				for b.Loop() {
					Mul(c, 1, x, ops[0], y, ops[1], 0)
				}
				reportRate(b, 2*float64(s[0])*float64(s[1])*float64(s[2]))
			})
		}
	}
}

func BenchmarkInstructionSets(b *testing.B) {
	defer func(active isa.Set) { isa.Active = active }(isa.Active)
	const n = 1024
	x, c := random(N, n, n), New(n, n)
	for _, isa.Active = range isa.Available() {
		b.Run(isa.Active.String(), func(b *testing.B) {
			for b.Loop() {
				Mul(c, 1, x, N, x, N, 0)
			}
			reportRate(b, 2.0*n*n*n)
		})
	}
}

func BenchmarkCovariance(b *testing.B) {
	for _, s := range [][2]int{{128, 20000}, {1024, 1024}} {
		b.Run(fmt.Sprintf("%dx%d", s[1], s[0]), func(b *testing.B) {
			x, c := random(N, s[1], s[0]), New(s[0], s[0])
			for b.Loop() {
				MulUpper(c, 1, x, T, x, N, 0)
			}
			reportRate(b, float64(s[0]*s[0])*float64(s[1]))
		})
	}
}

// dominant returns a matrix that stays definite however often it is factored in place.
func dominant(n int) Matrix {
	a := New(n, n)
	for i := range a.Data {
		a.Data[i] = 1e-30
	}
	for i := range n {
		a.Set(i, i, 1)
	}
	return a
}

func BenchmarkCholesky(b *testing.B) {
	for _, n := range []int{127, 511, 512, 2047, 2048, 8191} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			a := dominant(n)
			for b.Loop() {
				if !Cholesky(a) {
					b.Fatal("not definite")
				}
			}
			reportRate(b, float64(n*n)*float64(n)/3)
		})
	}
}

func BenchmarkSolveCholesky(b *testing.B) {
	for _, s := range [][2]int{{127, 1}, {127, 4}, {2047, 1}, {2047, 4}, {2047, 8}, {8191, 1}, {8191, 8}, {1024, 1024}} {
		b.Run(fmt.Sprintf("%dx%d", s[1], s[0]), func(b *testing.B) {
			u, rhs, x := dominant(s[0]), random(N, s[1], s[0]), New(s[1], s[0])
			for b.Loop() {
				Copy(x, rhs)
				SolveCholesky(u, x)
			}
			reportRate(b, 2*float64(s[0]*s[0])*float64(s[1]))
		})
	}
}

func BenchmarkTranspose(b *testing.B) {
	a, t := dominant(4096), dominant(4096)
	b.Run("Transpose", func(b *testing.B) {
		for b.Loop() {
			Transpose(t, a)
		}
	})
	b.Run("Mirror", func(b *testing.B) {
		for b.Loop() {
			Mirror(a)
		}
	})
}
