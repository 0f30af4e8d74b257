//go:build !amd64 || noasm

package vec

func dot(x, y []float64) float64 { return dotGo(x, y) }

func axpy(dst []float64, a float64, x []float64) { axpyGo(dst, a, x) }

func scale(dst []float64, a float64, x []float64) { scaleGo(dst, a, x) }

func maxAbs(x []float64) float64 { return maxAbsGo(x) }

func stencil(dst, x, a, y []float64, s float64) { stencilGo(dst, x, a, y, s) }

func stencilAdjoint(dst, x, y, c []float64) float64 { return stencilAdjointGo(dst, x, y, c) }

func dotRows(dots *[4]float64, a []float64, stride int, x []float64) { dotRowsGo(dots, a, stride, x) }

func axpyRows(dst []float64, coef *[4]float64, a []float64, stride int) {
	axpyRowsGo(dst, coef, a, stride)
}

func dotAxpyRows(dots *[4]float64, dst []float64, coef *[4]float64, a []float64, stride int, x []float64) {
	dotAxpyRowsGo(dots, dst, coef, a, stride, x)
}
