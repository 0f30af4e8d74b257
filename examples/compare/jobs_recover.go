package main

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	"github.com/commutant/commutant/transforms"
)

var covariances = []struct {
	name string
	make func(n int) (*mat.SymDense, error)
}{
	{"AR(1)", func(n int) (*mat.SymDense, error) { return models.AR1(n, 0.95) }},
	{"DCT", func(n int) (*mat.SymDense, error) { return models.Heat(generators.Neumann(n), 0.3) }},
	{"Hahn", func(n int) (*mat.SymDense, error) {
		return models.Heat(must(generators.Hahn(n, 2, 2)), 48/float64(n*n))
	}},
	{"Slepian W = 0.1", func(n int) (*mat.SymDense, error) { return models.Sinc(n, 0.1) }},
	{"Slepian NW = 4", func(n int) (*mat.SymDense, error) { return models.Sinc(n, 4/float64(n)) }},
}

func recoveryJobs() (all []job) {
	for _, n := range []int{64, 256, 1024, 4096} {
		for _, c := range covariances {
			all = append(all, job{fmt.Sprintf("`Recover`, %s, n = %d", c.name, n), eigh, func() (mat.Matrix, func()) {
				r := must(c.make(n))
				return r, func() { must(transforms.Recover(r, generators.Tridiagonal(n))) }
			}})
		}
	}
	all = append(all, hermitianJob(1024), hermitianJob(2048))
	for _, n := range []int{10000, 100000} {
		all = append(all, leadingJob("NW = 4", n, 4), leadingJob("W = 0.1", n, 0.1*float64(n)))
	}
	return all
}

func sincLags(n int, w float64) []float64 {
	lags := make([]float64, n)
	for k := range lags {
		lags[k] = math.Sin(2*math.Pi*w*float64(k)) / (math.Pi * float64(k))
	}
	lags[0] = 2 * w
	return lags
}

func hermitianJob(n int) job {
	return job{fmt.Sprintf("`RecoverHermitian`, modulated Slepian, n = %d", n), `la.eigh(h, driver="evd")`, func() (mat.Matrix, func()) {
		lags, h, a := sincLags(n, 0.1), mat.NewCDense(n, n, nil), mat.NewDense(n, n, nil)
		for i := range n {
			for j := range n {
				// A sixteenth of a turn keeps the rounding of the phases from growing with the lag.
				v := cmplx.Rect(lags[max(i-j, j-i)], math.Pi/8*float64((i-j)%16))
				h.Set(i, j, v)
				a.Set(i, j, (real(v)+imag(v))/2)
			}
		}
		return a, func() { must(transforms.RecoverHermitian(h, generators.HermitianTridiagonal(n))) }
	}}
}

func leadingJob(name string, n int, nw float64) job {
	return job{fmt.Sprintf("`RecoverLeading`, 8 Slepian modes, %s, n = %d", name, n), fmt.Sprintf("dpss(%d, %g, 8)", n, nw), func() (mat.Matrix, func()) {
		r := must(models.Stationary(sincLags(n, nw/float64(n))))
		return mat.NewDense(1, 1, nil), func() { must(transforms.RecoverLeading(context.Background(), r, generators.Tridiagonal(n), 8)) }
	}}
}

// hardCovariances are smooth, singular, white or random, or have structure that the sampled equations miss. Their entries are given for i ≤ j, from 1.
var hardCovariances = []struct {
	name  string
	entry func(n, i, j float64) float64
}{
	{"AR(1), ρ = 0.999999", func(_, i, j float64) float64 { return math.Pow(0.999999, j-i) }},
	{"Integrated Brownian motion", func(_, i, j float64) float64 { return i * (i + 1) * (3*j - i + 1) / 6 }},
	{"Hilbert", func(_, i, j float64) float64 { return 1 / (i + j - 1) }},
	{"Gaussian kernel", func(n, i, j float64) float64 { return math.Exp(-(j - i) * (j - i) / (n * n)) }},
	{"Rank one", func(_, _, _ float64) float64 { return 1 }},
	{"White", func(_, i, j float64) float64 { return max(0, 1-(j-i)) }},
	{"Random", func(_, i, j float64) float64 { return rand.New(rand.NewPCG(uint64(i), uint64(j))).NormFloat64() }},
	{"One far lag", func(n, i, j float64) float64 { return 2*indicator(i == j) + indicator(j-i == math.Floor(n/3)) }},
	{"2I and a reflection", func(n, i, j float64) float64 { return 2*indicator(i == j) + indicator(i+j == n+1) }},
	{"AR(1) on a grid, ρ = 0.999999", func(_, i, j float64) float64 {
		const side = 32
		return math.Pow(0.999999, math.Ceil(j/side)-math.Ceil(i/side)+math.Abs(math.Mod(j-1, side)-math.Mod(i-1, side)))
	}},
}

func indicator(b bool) float64 {
	if b {
		return 1
	}
	return 0
}

// printHard gives the time of Recover over that of KLT.
func printHard(*peer) {
	fmt.Println("| `Recover` over `KLT` | n = 512, `Tridiagonal` | `Banded(n, 2)` | n = 1024, `Tridiagonal` | `Banded(n, 2)` |\n|---|---:|---:|---:|---:|")
	for _, c := range hardCovariances {
		fmt.Printf("| %s |", c.name)
		for _, n := range []int{512, 1024} {
			r := mat.NewSymDense(n, nil)
			for i := range n {
				for j := i; j < n; j++ {
					r.SetSym(i, j, c.entry(float64(n), float64(i+1), float64(j+1)))
				}
			}
			var ratios [2][]float64
			for range max(*rounds, 1) {
				klt := meanTime(func() { must(transforms.KLT(r)) })
				for k := range ratios {
					ratios[k] = append(ratios[k], meanTime(func() { must(transforms.Recover(r, generators.Banded(n, k+1))) })/klt)
				}
			}
			fmt.Printf(" %.1f | %.1f |", median(ratios[0]), median(ratios[1]))
		}
		fmt.Println()
	}
}
