package tridiag

import (
	"math"
	"math/rand/v2"
)

// family gives entry i of the diagonal and of the off-diagonal at order n.
type family struct {
	name  string
	entry func(i, n float64, r *rand.Rand) (d, e float64)
}

func (f family) matrix(n int, seed uint64) (d, e []float64) {
	r := rand.New(rand.NewPCG(seed, uint64(n)))
	d, e = make([]float64, n), make([]float64, n)
	for i := range d {
		d[i], e[i] = f.entry(float64(i), float64(n), r)
	}
	return d, e[:n-1]
}

// ends returns the number of ends of the chain at i.
func ends(i, n float64) float64 { return max(0, 1-i) + max(0, i-n+2) }

func glued(name string, glue float64) family {
	return family{name, func(i, _ float64, _ *rand.Rand) (d, e float64) {
		if i = math.Mod(i, 21); i == 20 {
			return 10, glue
		}
		return math.Abs(i - 10), 1
	}}
}

func scaled(name string, scale float64) family {
	return family{name, func(_, _ float64, r *rand.Rand) (d, e float64) {
		return scale * r.NormFloat64(), scale * r.NormFloat64()
	}}
}

func reducible(name string, coupling float64) family {
	return family{name, func(i, _ float64, _ *rand.Rand) (d, e float64) {
		if math.Mod(i, 5) == 4 {
			return 0, coupling
		}
		return 0, 1
	}}
}

var (
	neumann    = family{"Neumann", func(i, n float64, _ *rand.Rand) (d, e float64) { return 2 - ends(i, n), -1 }}
	ar1        = family{"AR1", func(i, n float64, _ *rand.Rand) (d, e float64) { return 1 + 0.81*(1-ends(i, n)), -0.9 }}
	krawtchouk = family{"Krawtchouk", func(i, n float64, _ *rand.Rand) (d, e float64) {
		return (n - 1) / 2, math.Sqrt((i+1)*(n-1-i)) / 2
	}}
	random = scaled("random", 1)
)

var families = []family{
	neumann, ar1, krawtchouk, random,
	{"Slepian", func(i, n float64, _ *rand.Rand) (d, e float64) {
		return (n - 1 - 2*i) * (n - 1 - 2*i) / 4 * math.Cos(0.2*math.Pi), (i + 1) * (n - 1 - i) / 2
	}},
	{"Hahn", func(i, n float64, _ *rand.Rand) (d, e float64) {
		return (i+2)*(n-1-i) + i*(n+2-i), -math.Sqrt((i + 2) * (n - 1 - i) * (i + 1) * (n + 1 - i))
	}},
	{"Wilkinson", func(i, n float64, _ *rand.Rand) (d, e float64) { return math.Abs(i - (n-1)/2), 1 }},
	glued("glued 1e-4", 1e-4), glued("glued 1e-8", 1e-8), glued("glued 1e-13", 1e-13),
	{"graded down", func(i, n float64, _ *rand.Rand) (d, e float64) {
		return math.Pow(1e-40, i/n), math.Pow(1e-40, (i+0.5)/n) / 3
	}},
	{"graded up", func(i, n float64, _ *rand.Rand) (d, e float64) {
		return math.Pow(1e200, i/n), math.Pow(1e200, i/n)
	}},
	{"wild", func(_, _ float64, r *rand.Rand) (d, e float64) {
		return r.NormFloat64() * math.Pow(1e-20, r.Float64()), r.NormFloat64() * math.Pow(1e-20, r.Float64())
	}},
	{"near identity", func(_, _ float64, r *rand.Rand) (d, e float64) { return 1, 1e-15 * r.NormFloat64() }},
	{"outlier", func(i, _ float64, _ *rand.Rand) (d, e float64) { return max(0, 1-i), 1e-14 }},
	reducible("reducible", 0), reducible("nearly reducible", 1e-17),
	{"diagonal", func(_, _ float64, r *rand.Rand) (d, e float64) { return float64(r.IntN(7)), 0 }},
	scaled("zero", 0), scaled("huge", 1e300), scaled("tiny", 1e-300),
}
