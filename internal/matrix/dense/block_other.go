//go:build !amd64 || noasm

package dense

func copyBlock(dst []float64, dstStride int, src []float64, srcStride, rows, cols int) {
	copyBlockGo(dst, dstStride, src, srcStride, rows, cols)
}

func transposeBand(dst []float64, dstStride int, src []float64, srcStride, cols int) {
	transposeBandGo(dst, dstStride, src, srcStride, cols)
}
