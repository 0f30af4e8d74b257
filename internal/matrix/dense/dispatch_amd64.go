//go:build !noasm

package dense

import "github.com/commutant/commutant/internal/kernel/isa"

func activeGeometry() geometry {
	switch isa.Active {
	case isa.AVX512:
		return geometry{rows: 8, panel: 24, columns: 264}
	case isa.AVX2:
		return geometry{rows: 6, panel: 8, columns: 128}
	}
	return portableGeometry
}

func (s *strip) run() {
	switch set := isa.Active; {
	case set == isa.AVX512 && s.m > 4:
		stripAVX512(s)
	case set == isa.AVX512:
		halfStripAVX512(s)
	case set == isa.AVX2 && s.m > 3:
		stripAVX2(s)
	case set == isa.AVX2:
		halfStripAVX2(s)
	default:
		stripGo(s, portableGeometry.panel)
	}
}

func copyBlock(dst []float64, dstStride int, src []float64, srcStride, rows, cols int) {
	_, _ = dst[(rows-1)*dstStride+cols-1], src[(rows-1)*srcStride+cols-1]
	switch isa.Active {
	case isa.AVX512:
		copyAVX512(&dst[0], &src[0], cols, rows, dstStride, srcStride)
	case isa.AVX2:
		copyAVX2(&dst[0], &src[0], cols, rows, dstStride, srcStride)
	default:
		copyBlockGo(dst, dstStride, src, srcStride, rows, cols)
	}
}

func transposeBand(dst []float64, dstStride int, src []float64, srcStride, cols int) {
	done := 0
	if isa.Active != isa.Portable && cols > 1 {
		_, _ = dst[(cols-1)*dstStride+band-1], src[(band-1)*srcStride+cols-1]
		done = cols &^ 1
		transposeAVX2(&dst[0], &src[0], done, dstStride, srcStride)
	}
	if done < cols {
		transposeBandGo(dst[done*dstStride:], dstStride, src[done:], srcStride, cols-done)
	}
}

//go:noescape
func stripAVX512(s *strip)

//go:noescape
func halfStripAVX512(s *strip)

//go:noescape
func stripAVX2(s *strip)

//go:noescape
func halfStripAVX2(s *strip)

//go:noescape
func copyAVX512(dst, src *float64, n, rows, dstStride, srcStride int)

//go:noescape
func copyAVX2(dst, src *float64, n, rows, dstStride, srcStride int)

//go:noescape
func transposeAVX2(dst, src *float64, n, dstStride, srcStride int)
