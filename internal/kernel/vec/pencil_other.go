//go:build !amd64 || noasm

package vec

func eliminate(dots, w, a []float64, stride, rows, k int) { eliminateGo(dots, w, a, stride, rows, k) }

func forwardRows(x [][4]float64, index []int32, t []float64, rows int) {
	forwardRowsGo(x, index, t, rows)
}

func backwardRows(x [][4]float64, index []int32, t []float64, rows int) {
	backwardRowsGo(x, index, t, rows)
}

func (o *CommutatorRow) adjoint(lo, hi int) float64 { return o.adjointByStencils(lo, hi) }
