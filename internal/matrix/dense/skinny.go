package dense

import "github.com/commutant/commutant/internal/kernel/vec"

// A product a·bᵀ with few rows uses each entry of b too seldom to pay for
// transposing it. The two methods here read b once, along its rows.

func (p *product) suitsDots() bool {
	return p.opA == N && p.opB == T && p.m <= 3 && p.k >= 2*line
}

// dots computes a block of c as products of rows.
func (p *product) dots(i0, i1, j0, j1 int) {
	var sums [4]float64
	for j := j0; j < j1; j += len(sums) {
		count := min(len(sums), j1-j)
		for i := i0; i < i1; i++ {
			vec.DotRows(sums[:count], p.b.Data[j*p.b.Stride:], p.b.Stride, p.a.Row(i))
			row := p.c.Row(i)[j:]
			for col, sum := range sums[:count] {
				row[col] = combine(p.alpha, sum, p.beta, row[col])
			}
		}
	}
}

func (p *product) suitsSwap() bool {
	return p.opB == T && p.m <= 24 && p.n >= 4*p.m && p.k >= 128 && !p.suitsDots()
}

// swapped computes cᵀ = b·op(a)ᵀ, in which the small factor is the one packed.
func (p *product) swapped() {
	t := Borrow(p.n, p.m)
	defer t.Release()
	swap := product{c: t.Matrix, a: p.b, b: p.a, opA: N, opB: !p.opA, alpha: 1, serial: p.serial}
	swap.run()
	for j0 := 0; j0 < p.n; j0 += tile {
		for i := range p.m {
			row := p.c.Row(i)[j0:min(j0+tile, p.n)]
			for j, old := range row {
				row[j] = combine(p.alpha, t.Data[(j0+j)*t.Stride+i], p.beta, old)
			}
		}
	}
}
