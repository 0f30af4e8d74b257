package vec

// Eliminate is one step of a QR factorisation of the matrix whose row r starts at
// a[r*stride]. It takes row[k]·w[c] from row[c] in every row, and then sets dots[c] to
// the product of columns k+1 and c, both for k < c < len(w).
//
// The length of w is a multiple of 8. It must be zero up to entry k, and there dots may be overwritten.
func Eliminate(dots, w, a []float64, stride, rows, k int) {
	if rows == 0 {
		clear(dots[:len(w)])
		return
	}
	_ = w[k+1]
	eliminate(dots[:len(w)], w, a[:(rows-1)*stride+len(w)], stride, rows, k)
}

func eliminateGo(dots, w, a []float64, stride, rows, k int) {
	w = w[k+1:]
	dots = dots[k+1:][:len(w)]
	clear(dots)
	// Two rows at a time halve the traffic to w and dots.
	for ; rows >= 2; rows -= 2 {
		p, q, x, y := a[k], a[stride+k], a[k+1:][:len(w)], a[stride+k+1:][:len(w)]
		nextX, nextY := x[0]-p*w[0], y[0]-q*w[0]
		for c, weight := range w {
			u, v := x[c]-p*weight, y[c]-q*weight
			x[c], y[c] = u, v
			dots[c] += nextX*u + nextY*v
		}
		a = a[min(2*stride, len(a)):]
	}
	for r := range rows {
		pivot, row := a[r*stride+k], a[r*stride+k+1:][:len(w)]
		next := row[0] - pivot*w[0]
		for c, v := range row {
			v -= pivot * w[c]
			row[c] = v
			dots[c] += next * v
		}
	}
}

// Reflect is the step between two of Eliminate, for a matrix with one more row on top.
// For k < c < len(w) it sets w[c] to scale·(dots[c] + head·row[c]), and takes head·w[c] from row[c].
//
// The length of w is a multiple of 8. It must be zero before entry k, and becomes so there. All dots are finite.
func Reflect(w, row, dots []float64, head, scale float64, k int) {
	if w[k] = 0; k+1 < len(w) {
		reflect(w, row[:len(w)], dots[:len(w)], head, scale, k+1)
	}
}

func reflectGo(w, row, dots []float64, head, scale float64, first int) {
	for c := first; c < len(w); c++ {
		w[c] = scale * (dots[c] + head*row[c])
		row[c] -= head * w[c]
	}
}
