package dense

import "github.com/commutant/commutant/internal/kernel/parallel"

// tile is the side of the squares in which a transposition stays in the cache.
const tile = 128

// Transpose sets dst to aᵀ. The two must not overlap.
func Transpose(dst, a Matrix) {
	if a.Rows*a.Cols <= tile*tile {
		transposeSmall(dst, a)
		return
	}
	parallel.Ranges(ceilDiv(dst.Rows, tile), tile*dst.Cols, func(lo, hi int) {
		for i := lo * tile; i < min(hi*tile, dst.Rows); i += tile {
			end := min(i+tile, dst.Rows)
			transposeTiles(dst.RowSlice(i, end), a.Slice(0, a.Rows, i, end))
		}
	})
}

func transposeSmall(dst, a Matrix) {
	if a.Rows > 0 && a.Cols > 0 {
		transposeBlock(dst.Data, dst.Stride, a.Data, a.Stride, a.Rows, a.Cols)
	}
}

// transposeTiles is Transpose for a dst of at most tile rows. Each tile passes through
// a buffer, so that both matrices are visited along their rows, whatever their strides.
func transposeTiles(dst, a Matrix) {
	buffer := Borrow(dst.Rows, tile)
	defer buffer.Release()
	for j := 0; j < dst.Cols; j += tile {
		end := min(j+tile, dst.Cols)
		t := buffer.Slice(0, dst.Rows, 0, end-j)
		transposeSmall(t, a.RowSlice(j, end))
		Copy(dst.Slice(0, dst.Rows, j, end), t)
	}
}

// Transposed returns aᵀ in new storage.
func Transposed(a Matrix) Matrix {
	t := New(a.Cols, a.Rows)
	Transpose(t, a)
	return t
}

// Mirror copies the upper triangle of a square matrix onto the lower.
func Mirror(a Matrix) {
	if a.Rows <= tile {
		mirrorSmall(a)
		return
	}
	tiles := ceilDiv(a.Rows, tile)
	parallel.Ranges(tiles, tile*a.Cols/2, func(lo, hi int) {
		for t := lo; t < hi; t++ {
			i := (tiles - 1 - t) * tile // The longest rows go first, to even out the finish.
			end := min(i+tile, a.Rows)
			transposeTiles(a.Slice(i, end, 0, i), a.Slice(0, i, i, end))
			mirrorSmall(a.Slice(i, end, i, end))
		}
	})
}

func mirrorSmall(a Matrix) {
	for i0 := 0; i0 < a.Rows; i0 += band {
		i1 := min(i0+band, a.Rows)
		for i := i0; i < i1; i++ {
			for j := i0; j < i; j++ {
				a.Set(i, j, a.At(j, i))
			}
		}
		transposeSmall(a.Slice(i1, a.Rows, i0, i1), a.Slice(i0, i1, i1, a.Rows))
	}
}
