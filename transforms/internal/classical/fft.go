package classical

import (
	"math/cmplx"
	"slices"

	"github.com/commutant/commutant/internal/matrix/check"
)

// FFT is the unnormalised discrete Fourier transform of one length.
type FFT struct {
	n      int
	passes []pass // for a length whose prime factors are small
	chirp  *chirp // for any other
	spare  *buffers[complex128]
}

// NewFFT returns the transform of length n.
func NewFFT(n int) *FFT {
	check.Size(n)
	radices, ok := factorize(n)
	if !ok {
		return &FFT{n: n, chirp: newChirp(n)}
	}
	f := &FFT{n: n, spare: newBuffers[complex128](n)}
	stride := 1
	for _, radix := range radices {
		f.passes = append(f.passes, newPass(n, radix, stride))
		stride *= radix
	}
	return f
}

// Forward sets dst[k] to Σ src[j]·exp(−2πijk/n).
func (f *FFT) Forward(dst, src []complex128) {
	checkLengths(f.n, dst, src)
	switch {
	case f.chirp != nil:
		f.chirp.forward(dst, src)
	case f.n == 1:
		dst[0] = src[0]
	default:
		// The passes alternate between dst and a spare. The last can work in place,
		// so it ends in dst wherever it starts.
		spare := f.spare.get()
		last := len(f.passes) - 1
		to, other := *spare, dst
		for i := range last {
			f.passes[i].run(to, src)
			src, to, other = to, other, to
		}
		f.passes[last].run(dst, src)
		f.spare.put(spare)
	}
}

// Inverse sets dst[j] to Σ src[k]·exp(2πijk/n). After Forward, it returns n
// times the input.
func (f *FFT) Inverse(dst, src []complex128) {
	f.Forward(dst, src)
	slices.Reverse(dst[1:])
}

// factorize returns the radices of the passes for length n, if it has no prime
// factor above maxRadix.
func factorize(n int) (radices []int, ok bool) {
	take := func(radix int) {
		for ; n%radix == 0; n /= radix {
			radices = append(radices, radix)
		}
	}
	take(4)
	take(2)
	for radix := 3; radix <= maxRadix; radix += 2 {
		take(radix)
	}
	return radices, n == 1
}

// SmoothLength returns the least length, from n up, that has no prime factor
// above 5. Transforms are fastest at such lengths.
func SmoothLength(n int) int {
	best := 2 * n
	for fives := 1; fives < best; fives *= 5 {
		for odd := fives; odd < best; odd *= 3 {
			m := odd
			for m < n {
				m *= 2
			}
			best = min(best, m)
		}
	}
	return best
}

// chirp is Bluestein's method. Since 2jk = j² + k² − (k−j)², the transform is a
// convolution, and a convolution can be padded to a smooth length.
type chirp struct {
	padded   *FFT
	phases   []complex128 // exp(−πij²/n)
	response []complex128 // the transform of their conjugates, over the padded length
	spare    *buffers[complex128]
}

func newChirp(n int) *chirp {
	m := SmoothLength(2*n - 1)
	c := &chirp{NewFFT(m), make([]complex128, n), make([]complex128, m), newBuffers[complex128](m)}
	for j := range n {
		c.phases[j] = turn(int64(j)*int64(j), 2*int64(n))
		c.response[j] = times(1/float64(m), cmplx.Conj(c.phases[j]))
		c.response[(m-j)%m] = c.response[j]
	}
	c.padded.Forward(c.response, c.response)
	return c
}

func (c *chirp) forward(dst, src []complex128) {
	spare := c.spare.get()
	x := *spare
	for j, phase := range c.phases {
		x[j] = src[j] * phase
	}
	clear(x[len(src):])
	c.padded.Forward(x, x)
	// Between two conjugations, the forward transform is the inverse.
	for k, r := range c.response {
		x[k] = cmplx.Conj(x[k] * r)
	}
	c.padded.Forward(x, x)
	for k, phase := range c.phases {
		dst[k] = cmplx.Conj(x[k]) * phase
	}
	c.spare.put(spare)
}
