package classical

import (
	"math"

	"github.com/commutant/commutant/internal/matrix/check"
)

// DCT returns the cosine basis of type II, whose mode k is cos(πk(2i+1)/2n).
func DCT(n int) Plan {
	p := &cosine{n, Fourier(n), make([]complex128, (n-1)/2), newBuffers[float64](n)}
	for k := range p.shifts {
		p.shifts[k] = turn(int64(k+1), 4*int64(n))
	}
	return p
}

// cosine follows Makhoul: with the even entries first and the odd ones reversed
// behind them, the DCT is a Fourier transform shifted by a quarter of a sample.
// The cosine and sine of frequency k then turn into modes k and n−k.
type cosine struct {
	n       int
	fourier Plan
	shifts  []complex128 // at each frequency that has a sine
	spare   *buffers[float64]
}

func (p *cosine) Forward(dst, src []float64) {
	checkLengths(p.n, dst, src)
	spare := p.spare.get()
	x := *spare
	unzip(x, src)
	p.fourier.Forward(x, x)
	multiply(pairs(x), pairs(x), p.shifts, backward)
	dst[0] = x[0]
	unzip(dst[1:], x[1:])
	p.spare.put(spare)
}

func (p *cosine) Inverse(dst, src []float64) {
	checkLengths(p.n, dst, src)
	spare := p.spare.get()
	x := *spare
	x[0] = src[0]
	zip(x[1:], src[1:])
	multiply(pairs(x), pairs(x), p.shifts, forward)
	p.fourier.Inverse(x, x)
	zip(dst, x)
	p.spare.put(spare)
}

// DST returns the sine basis of type I, whose mode k is sin(π(k+1)(i+1)/(n+1)).
func DST(n int) Plan {
	check.Size(n)
	return &sine{n, Fourier(2 * (n + 1)), newBuffers[float64](2 * (n + 1))}
}

// sine is the Fourier transform of the odd extension.
type sine struct {
	n        int
	extended Plan
	spare    *buffers[float64]
}

func (p *sine) Forward(dst, src []float64) {
	checkLengths(p.n, dst, src)
	spare := p.spare.get()
	x := *spare
	x[0], x[p.n+1] = 0, 0
	for j, v := range src {
		x[j+1], x[len(x)-1-j] = v, -v
	}
	p.extended.Forward(x, x)
	for k, c := range pairs(x) {
		dst[k] = math.Sqrt2 / 2 * imag(c)
	}
	p.spare.put(spare)
}

// Inverse is Forward, because the basis is a symmetric matrix.
func (p *sine) Inverse(dst, src []float64) { p.Forward(dst, src) }
