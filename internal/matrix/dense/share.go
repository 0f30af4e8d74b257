package dense

import (
	"runtime"

	"github.com/commutant/commutant/internal/kernel/parallel"
	"github.com/commutant/commutant/internal/kernel/vec"
)

// minShare is the number of multiplications that is worth waking a processor for.
const minShare = 3 << 20

// shares returns the number of processors that the product can keep busy.
// A thin dimension counts as thicker, since memory then sets the pace.
func (p *product) shares() int {
	const thin = 16
	work := float64(max(p.m, thin)) * float64(max(p.n, thin)) * float64(max(p.k, thin))
	if p.upper {
		work /= 2
	}
	return int(min(work/minShare, 1024))
}

func (p *product) workers() int {
	if p.serial || p.shares() < 2 {
		return 1
	}
	return min(p.shares(), runtime.GOMAXPROCS(0))
}

// share cuts c into a grid of independent blocks. It takes p by value so that
// a product too small to share allocates nothing.
func (p product) share(workers int) {
	least := workers
	if p.upper {
		least *= 2 // The blocks of a triangle are unequal, and pair off.
	}
	down, across := 1, ceilDiv(p.n, p.columns)
	if !p.packB {
		across = 1
	}
	for n := across; n < least || n%workers != 0 && n < 8*workers; n = down * across {
		if width := p.n / across; width >= min(p.m/down, 8*p.panel) || p.upper && width >= 2*p.panel {
			across++
		} else {
			down++
		}
	}
	strips, panels := ceilDiv(p.m, p.rows), ceilDiv(p.n, p.panel)
	parallel.For(down*across, func(task int) {
		row, col := task%down, across-1-task/down // The tallest blocks of a triangle go first.
		i0, i1 := row*strips/down*p.rows, min((row+1)*strips/down*p.rows, p.m)
		j0, j1 := col*panels/across*p.panel, min((col+1)*panels/across*p.panel, p.n)
		if i0 < i1 && j0 < j1 {
			p.block(i0, i1, j0, j1)
		}
	})
}

// depthParts returns the number of pieces into which a product with a small
// result and long sums, such as a sample covariance, is cut along k.
func (p *product) depthParts() int {
	side := max(p.m, p.n)
	if p.serial || side > 256 || p.k < 8*side {
		return 1
	}
	return min(p.shares(), p.k/max(2*side, packedDepth), 16) &^ 1
}

// sumParts forms the pieces side by side and adds them in order.
func (p product) sumParts() {
	parts := p.depthParts()
	sums := Borrow(parts*p.m, p.n)
	defer sums.Release()
	size := ceilDiv(p.k, parts)
	parallel.For(parts, func(part int) {
		k0, k1 := part*size, min((part+1)*size, p.k)
		piece := p
		piece.c, piece.alpha, piece.beta, piece.serial = sums.RowSlice(part*p.m, (part+1)*p.m), 1, 0, true
		piece.a, piece.b = p.opA.slice(p.a, 0, p.m, k0, k1), p.opB.slice(p.b, k0, k1, 0, p.n)
		piece.run()
	})
	for i := range p.m {
		first := 0
		if p.upper {
			first = i
		}
		row := p.c.Row(i)[first:]
		if p.beta == 0 {
			clear(row)
		}
		vec.Scale(row, p.beta, row)
		for part := range parts {
			vec.Axpy(row, p.alpha, sums.Row(part*p.m + i)[first:])
		}
	}
}
