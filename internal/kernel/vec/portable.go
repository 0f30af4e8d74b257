package vec

import "math"

// The Go twins of the assembly kernels.

func dotGo(x, y []float64) float64 {
	y = y[:len(x)]
	var s0, s1, s2, s3 float64
	i := 0
	for ; i < len(x)-3; i += 4 {
		s0 += x[i] * y[i]
		s1 += x[i+1] * y[i+1]
		s2 += x[i+2] * y[i+2]
		s3 += x[i+3] * y[i+3]
	}
	for ; i < len(x); i++ {
		s0 += x[i] * y[i]
	}
	return (s0 + s1) + (s2 + s3)
}

func axpyGo(dst []float64, a float64, x []float64) {
	dst = dst[:len(x)]
	for i, v := range x {
		dst[i] += a * v
	}
}

func scaleGo(dst []float64, a float64, x []float64) {
	dst = dst[:len(x)]
	for i, v := range x {
		dst[i] = a * v
	}
}

// maxAbsGo compares magnitudes as integers, among which a NaN is above infinity.
func maxAbsGo(x []float64) float64 {
	var m uint64
	for _, v := range x {
		m = max(m, math.Float64bits(v)&^(1<<63))
	}
	return math.Float64frombits(m)
}

// stencilGo rounds both products, so that equal ones cancel exactly.
func stencilGo(dst, x, a, y []float64, s float64) {
	dst, a, y = dst[:len(x)], a[:len(x)], y[:len(x)]
	for i, v := range x {
		dst[i] += float64(v*a[i]) - float64(s*y[i])
	}
}

func stencilAdjointGo(dst, x, y, c []float64) float64 {
	dst, x, y = dst[:len(c)], x[:len(c)], y[:len(c)]
	var s float64
	for i, v := range c {
		dst[i] += x[i] * v
		s += y[i] * v
	}
	return s
}

func dotRowsGo(dots *[4]float64, a []float64, stride int, x []float64) {
	n := len(x)
	a0, a1, a2, a3 := a[:n], a[stride:][:n], a[2*stride:][:n], a[3*stride:][:n]
	var s0, s1, s2, s3 float64
	for i, v := range x {
		s0 += a0[i] * v
		s1 += a1[i] * v
		s2 += a2[i] * v
		s3 += a3[i] * v
	}
	*dots = [4]float64{s0, s1, s2, s3}
}

func axpyRowsGo(dst []float64, coef *[4]float64, a []float64, stride int) {
	n := len(dst)
	a0, a1, a2, a3 := a[:n], a[stride:][:n], a[2*stride:][:n], a[3*stride:][:n]
	c0, c1, c2, c3 := coef[0], coef[1], coef[2], coef[3]
	for i, v := range dst {
		dst[i] = v + c0*a0[i] + c1*a1[i] + c2*a2[i] + c3*a3[i]
	}
}

func dotAxpyRowsGo(dots *[4]float64, dst []float64, coef *[4]float64, a []float64, stride int, x []float64) {
	dotRowsGo(dots, a, stride, x)
	axpyRowsGo(dst, coef, a, stride)
}
