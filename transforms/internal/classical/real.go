package classical

import "math/cmplx"

// realFFT is the unnormalised transform of a real sequence. Its spectrum is
// Hermitian, so entries 0, …, n/2 hold all of it.
//
// At an even length, the even and odd entries travel as the real and imaginary
// parts of one sequence of half the length.
type realFFT struct {
	n        int
	fft      *FFT
	twiddles []complex128         // −i·exp(−2πik/n)/2, for k up to n/4
	spectra  *buffers[complex128] // long enough for forward and inverse
}

func newRealFFT(n int) *realFFT {
	if n%2 == 1 {
		return &realFFT{n: n, fft: NewFFT(n), spectra: newBuffers[complex128](n)}
	}
	f := &realFFT{n, NewFFT(n / 2), make([]complex128, n/4+1), newBuffers[complex128](n/2 + 1)}
	for k := range f.twiddles {
		f.twiddles[k] = times(0.5, timesMinusI(turn(int64(k), int64(n))))
	}
	return f
}

// forward stores the spectrum of x at the start of z.
func (f *realFFT) forward(z []complex128, x []float64) {
	if f.n%2 == 1 {
		for j, v := range x {
			z[j] = complex(v, 0)
		}
		f.fft.Forward(z, z)
		return
	}
	half := f.n / 2
	for j := range z[:half] {
		z[j] = complex(x[2*j], x[2*j+1])
	}
	f.fft.Forward(z[:half], z[:half])
	z[half] = z[0]
	for k, w := range f.twiddles {
		a, b := z[k], cmplx.Conj(z[half-k])
		even, odd := times(0.5, a+b), (a-b)*w
		z[k], z[half-k] = even+odd, cmplx.Conj(even-odd)
	}
}

// inverse sets x to n times the sequence whose spectrum starts z. It destroys z.
func (f *realFFT) inverse(x []float64, z []complex128) {
	// Between two conjugations, the forward transform is the inverse.
	half := f.n / 2
	if f.n%2 == 1 {
		for k := 1; k <= half; k++ {
			z[k], z[f.n-k] = cmplx.Conj(z[k]), z[k]
		}
		f.fft.Forward(z, z)
		for j := range x {
			x[j] = real(z[j])
		}
		return
	}
	for k, w := range f.twiddles {
		a, b := cmplx.Conj(z[k]), z[half-k]
		even, odd := a+b, (a-b)*(w+w)
		z[k], z[half-k] = even+odd, cmplx.Conj(even-odd)
	}
	f.fft.Forward(z[:half], z[:half])
	for j, v := range z[:half] {
		x[2*j], x[2*j+1] = real(v), -imag(v)
	}
}
