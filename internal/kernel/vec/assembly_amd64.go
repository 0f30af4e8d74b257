//go:build !noasm

package vec

//go:noescape
func dotAVX512(x, y *float64, n int) float64

//go:noescape
func dotAVX2(x, y *float64, n int) float64

//go:noescape
func axpyAVX512(dst, x *float64, n int, a float64)

//go:noescape
func axpyAVX2(dst, x *float64, n int, a float64)

//go:noescape
func scaleAVX512(dst, x *float64, n int, a float64)

//go:noescape
func scaleAVX2(dst, x *float64, n int, a float64)

//go:noescape
func maxAbsAVX512(x *float64, n int) float64

//go:noescape
func maxAbsAVX2(x *float64, n int) float64

//go:noescape
func stencilAVX512(dst, x, a, y *float64, n int, s float64)

//go:noescape
func stencilAVX2(dst, x, a, y *float64, n int, s float64)

//go:noescape
func stencilAdjointAVX512(dst, x, y, c *float64, n int) float64

//go:noescape
func stencilAdjointAVX2(dst, x, y, c *float64, n int) float64

//go:noescape
func dotRowsAVX512(dots *[4]float64, x, dst *float64, coef *[4]float64, a *float64, n, stride int)

//go:noescape
func dotRowsAVX2(dots *[4]float64, x, dst *float64, coef *[4]float64, a *float64, n, stride int)

//go:noescape
func axpyRowsAVX512(dots *[4]float64, x, dst *float64, coef *[4]float64, a *float64, n, stride int)

//go:noescape
func axpyRowsAVX2(dots *[4]float64, x, dst *float64, coef *[4]float64, a *float64, n, stride int)

//go:noescape
func dotAxpyRowsAVX512(dots *[4]float64, x, dst *float64, coef *[4]float64, a *float64, n, stride int)

//go:noescape
func dotAxpyRowsAVX2(dots *[4]float64, x, dst *float64, coef *[4]float64, a *float64, n, stride int)
