package dense

import "github.com/commutant/commutant/internal/parallel"

// tile is the side of the squares in which a transposition stays in the cache.
const tile = 32

// Transpose sets dst to aᵀ. The two must not overlap.
func Transpose(dst, a Matrix) {
	parallel.Ranges((dst.Rows+tile-1)/tile, tile*dst.Cols, func(lo, hi int) {
		for i0 := lo * tile; i0 < min(hi*tile, dst.Rows); i0 += tile {
			for j0 := 0; j0 < dst.Cols; j0 += tile {
				for i := i0; i < min(i0+tile, dst.Rows); i++ {
					row := dst.Row(i)
					for j := j0; j < min(j0+tile, dst.Cols); j++ {
						row[j] = a.At(j, i)
					}
				}
			}
		}
	})
}

// Transposed returns aᵀ in new storage.
func Transposed(a Matrix) Matrix {
	t := New(a.Cols, a.Rows)
	Transpose(t, a)
	return t
}

// Mirror copies the upper triangle of a square matrix onto the lower.
func Mirror(a Matrix) {
	parallel.Ranges((a.Rows+tile-1)/tile, tile*a.Cols/2, func(lo, hi int) {
		for i0 := lo * tile; i0 < min(hi*tile, a.Rows); i0 += tile {
			for j0 := 0; j0 <= i0; j0 += tile {
				for i := i0; i < min(i0+tile, a.Rows); i++ {
					row := a.Row(i)
					for j := j0; j < min(j0+tile, i); j++ {
						row[j] = a.At(j, i)
					}
				}
			}
		}
	})
}
