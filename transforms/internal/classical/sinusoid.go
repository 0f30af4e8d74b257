package classical

import (
	"math"
	"math/cmplx"

	"github.com/commutant/commutant/internal/matrix/check"
)

// Fourier returns the real Fourier basis: the constant, then cos(2πki/n) and
// sin(2πki/n) for k = 1, 2, …, and last, for even n, the alternating mode.
func Fourier(n int) Plan {
	check.Size(n)
	return &fourier{newRealFFT(n), math.Sqrt(1 / float64(n)), math.Sqrt(2 / float64(n))}
}

type fourier struct {
	*realFFT
	single, paired float64 // the amplitudes of modes without and with a partner
}

func (p *fourier) Forward(dst, src []float64) {
	checkLengths(p.n, dst, src)
	spectrum := p.spectra.get()
	z := *spectrum
	p.forward(z, src)
	dst[0] = p.single * real(z[0])
	for k := 1; 2*k < p.n; k++ {
		dst[2*k-1], dst[2*k] = p.paired*real(z[k]), -p.paired*imag(z[k])
	}
	if p.n%2 == 0 {
		dst[p.n-1] = p.single * real(z[p.n/2])
	}
	p.spectra.put(spectrum)
}

func (p *fourier) Inverse(dst, src []float64) {
	checkLengths(p.n, dst, src)
	spectrum := p.spectra.get()
	z := *spectrum
	z[0] = complex(p.single*src[0], 0)
	for k := 1; 2*k < p.n; k++ {
		z[k] = times(p.paired/2, complex(src[2*k-1], -src[2*k]))
	}
	if p.n%2 == 0 {
		z[p.n/2] = complex(p.single*src[p.n-1], 0)
	}
	p.inverse(dst, z)
	p.spectra.put(spectrum)
}

// DCT returns the cosine basis of type II, whose mode k is cos(πk(2i+1)/2n).
func DCT(n int) Plan {
	check.Size(n)
	p := &cosine{newRealFFT(n), make([]complex128, n/2+1), newBuffers[float64](n)}
	p.shifts[0] = complex(math.Sqrt(1/float64(n)), 0)
	for k := 1; k <= n/2; k++ {
		p.shifts[k] = times(math.Sqrt(2/float64(n)), turn(int64(k), 4*int64(n)))
	}
	return p
}

// cosine follows Makhoul: with the even entries first and the odd ones reversed
// behind them, the DCT is a Fourier transform shifted by a quarter of a sample.
type cosine struct {
	*realFFT
	shifts []complex128 // the shift at each frequency, times the mode's amplitude
	spare  *buffers[float64]
}

func (p *cosine) Forward(dst, src []float64) {
	checkLengths(p.n, dst, src)
	spare, spectrum := p.spare.get(), p.spectra.get()
	n, x, z := p.n, *spare, *spectrum
	x[n/2] = src[n-1]
	for j := range n / 2 {
		x[j], x[n-1-j] = src[2*j], src[2*j+1]
	}
	p.forward(z, x)
	dst[0] = real(p.shifts[0]) * real(z[0])
	for k := 1; k < len(p.shifts); k++ {
		v := z[k] * p.shifts[k]
		dst[k], dst[n-k] = real(v), -imag(v)
	}
	p.spare.put(spare)
	p.spectra.put(spectrum)
}

func (p *cosine) Inverse(dst, src []float64) {
	checkLengths(p.n, dst, src)
	spare, spectrum := p.spare.get(), p.spectra.get()
	n, x, z := p.n, *spare, *spectrum
	z[0] = times(src[0], p.shifts[0])
	for k := 1; k < len(p.shifts); k++ {
		z[k] = cmplx.Conj(complex(src[k]/2, src[n-k]/2) * p.shifts[k])
	}
	p.inverse(x, z)
	dst[n-1] = x[n/2]
	for j := range n / 2 {
		dst[2*j], dst[2*j+1] = x[j], x[n-1-j]
	}
	p.spare.put(spare)
	p.spectra.put(spectrum)
}

// DST returns the sine basis of type I, whose mode k is sin(π(k+1)(i+1)/(n+1)).
func DST(n int) Plan {
	check.Size(n)
	period := 2 * (n + 1)
	return &sine{newRealFFT(period), newBuffers[float64](period)}
}

// sine is the Fourier transform of the odd extension.
type sine struct {
	extended *realFFT
	spare    *buffers[float64]
}

func (p *sine) Forward(dst, src []float64) {
	period := p.extended.n
	checkLengths(period/2-1, dst, src)
	spare, spectrum := p.spare.get(), p.extended.spectra.get()
	x, z := *spare, *spectrum
	x[0], x[period/2] = 0, 0
	for j, v := range src {
		x[j+1], x[period-1-j] = -v, v
	}
	p.extended.forward(z, x)
	scale := math.Sqrt(1 / float64(period))
	for k := range dst {
		dst[k] = scale * imag(z[k+1])
	}
	p.spare.put(spare)
	p.extended.spectra.put(spectrum)
}

// Inverse is Forward, because the basis is a symmetric matrix.
func (p *sine) Inverse(dst, src []float64) { p.Forward(dst, src) }
