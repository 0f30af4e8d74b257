//go:build !amd64 || noasm

package vec

func eliminate(dots, w, a []float64, stride, rows, k int) { eliminateGo(dots, w, a, stride, rows, k) }

func forwardRows(x [][4]float64, index []int32, t []float64, rows int) {
	forwardRowsGo(x, index, t, rows)
}

func backwardRows(x [][4]float64, index []int32, t []float64, rows int) {
	backwardRowsGo(x, index, t, rows)
}

func (o *CommutatorRow) adjoint(lo, hi int) float64 { return o.adjointGo(lo, hi) }

func reflect(w, row, dots []float64, head, scale float64, first int) {
	reflectGo(w, row, dots, head, scale, first)
}
