package vec

// The functions here take some contiguous rows t of a sparse upper triangle, and four
// right-hand sides. Column c of t belongs to x[index[c]], and the indices are distinct
// and within x. Row k has the reciprocal of its diagonal entry in column k.

// ForwardRows is the step of these rows in a division by the transpose of the triangle.
func ForwardRows(x [][4]float64, index []int32, t []float64, rows int) {
	if rows > 0 {
		forwardRows(x, index, t[:rows*len(index)], rows)
	}
}

// BackwardRows is the step of these rows in a division by the triangle.
func BackwardRows(x [][4]float64, index []int32, t []float64, rows int) {
	if rows > 0 {
		backwardRows(x, index, t[:rows*len(index)], rows)
	}
}

func forwardRowsGo(x [][4]float64, index []int32, t []float64, rows int) {
	for k := range rows {
		row, own := t[k*len(index):][:len(index)], &x[index[k]]
		y0, y1, y2, y3 := own[0]*row[k], own[1]*row[k], own[2]*row[k], own[3]*row[k]
		*own = [4]float64{y0, y1, y2, y3}
		for c := k + 1; c < len(row); c++ {
			v, w := &x[index[c]], row[c]
			v[0], v[1], v[2], v[3] = v[0]-w*y0, v[1]-w*y1, v[2]-w*y2, v[3]-w*y3
		}
	}
}

func backwardRowsGo(x [][4]float64, index []int32, t []float64, rows int) {
	for k := rows - 1; k >= 0; k-- {
		row, own := t[k*len(index):][:len(index)], &x[index[k]]
		y0, y1, y2, y3 := own[0], own[1], own[2], own[3]
		for c := k + 1; c < len(row); c++ {
			v, w := &x[index[c]], row[c]
			y0, y1, y2, y3 = y0-w*v[0], y1-w*v[1], y2-w*v[2], y3-w*v[3]
		}
		*own = [4]float64{y0 * row[k], y1 * row[k], y2 * row[k], y3 * row[k]}
	}
}
