package vec

// The functions here take a matrix whose row r starts at a[r*stride].
// They read four rows at a time, which saves most of the traffic to x and dst.

// DotRows sets dots[r] to the product of row r with x.
func DotRows(dots, a []float64, stride int, x []float64) {
	if len(x) == 0 {
		clear(dots)
		return
	}
	r := 0
	for ; r+4 <= len(dots); r += 4 {
		dotRows((*[4]float64)(dots[r:]), a[r*stride:][:3*stride+len(x)], stride, x)
	}
	for ; r < len(dots); r++ {
		dots[r] = Dot(x, a[r*stride:])
	}
}

// AxpyRows adds Σ coef[r]·(row r) to dst.
func AxpyRows(dst, coef, a []float64, stride int) {
	if len(dst) == 0 {
		return
	}
	r := 0
	for ; r+4 <= len(coef); r += 4 {
		axpyRows(dst, (*[4]float64)(coef[r:]), a[r*stride:][:3*stride+len(dst)], stride)
	}
	for ; r < len(coef); r++ {
		Axpy(dst, coef[r], a[r*stride:][:len(dst)])
	}
}

// DotAxpyRows is DotRows and AxpyRows in one pass over four rows: the step of
// a symmetric product that reads one triangle.
func DotAxpyRows(dots *[4]float64, dst []float64, coef *[4]float64, a []float64, stride int, x []float64) {
	dotAxpyRows(dots, dst[:len(x)], coef, a[:3*stride+len(x)], stride, x)
}
