package sample

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/dense"
	"github.com/commutant/commutant/internal/matrix/realform"
)

// Windows cuts a signal into rows of n samples that start hop samples apart.
// With hop = n they do not overlap. Samples after the last whole window are left out.
func Windows(signal []float64, n, hop int) (*mat.Dense, error) {
	count, data, err := windows(signal, 1, n, hop)
	if err != nil {
		return nil, err
	}
	return mat.NewDense(count, n, data), nil
}

// WindowsComplex is [Windows] for a complex signal.
func WindowsComplex(signal []complex128, n, hop int) (*mat.CDense, error) {
	count, data, err := windows(realform.Reals(signal), 2, n, hop)
	if err != nil {
		return nil, err
	}
	return mat.NewCDense(count, n, realform.Complexes(data)), nil
}

// windows cuts a signal whose samples have width numbers each.
func windows(signal []float64, width, n, hop int) (count int, data []float64, err error) {
	length := len(signal) / width
	if length == 0 {
		return 0, nil, fmt.Errorf("%w: the signal has no sample", check.ErrEmpty)
	}
	if err := cmp.Or(check.Count("the window length", n, 1, length), check.AtLeast("the hop", float64(hop), 1)); err != nil {
		return 0, nil, err
	}
	if i := slices.IndexFunc(signal, func(v float64) bool { return !check.IsFinite(v) }); i >= 0 {
		return 0, nil, fmt.Errorf("%w: entry %d of the signal is %v", check.ErrNotFinite, i/width, signal[i])
	}
	count = (length-n)/hop + 1
	if err := check.Entries("the matrix of windows", count, width*n); err != nil {
		return 0, nil, err
	}
	x := dense.New(count, width*n)
	for i := range count {
		copy(x.Row(i), signal[i*hop*width:])
	}
	return count, x.Data, nil
}

// OverlapAdd is the inverse of [Windows]: it joins the N rows of x, which start
// hop ≤ n samples apart, into a signal of (N−1)·hop + n samples. Each sample is the mean
// of the windows that cover it, which is the least-squares answer if they disagree.
func OverlapAdd(x mat.Matrix, hop int) ([]float64, error) {
	rows, err := finiteView("the matrix of windows", x)
	if err != nil {
		return nil, err
	}
	return overlapAdd(rows, 1, hop)
}

// OverlapAddComplex is [OverlapAdd] for complex windows.
func OverlapAddComplex(x mat.CMatrix, hop int) ([]complex128, error) {
	rows, err := realform.Read("the matrix of windows", x)
	if err != nil {
		return nil, err
	}
	signal, err := overlapAdd(rows.Rows(), 2, hop)
	return realform.Complexes(signal), err
}

func overlapAdd(rows dense.Matrix, width, hop int) ([]float64, error) {
	if err := check.Count("the hop", hop, 1, rows.Cols/width); err != nil {
		return nil, err
	}
	signal := newOverlap((rows.Rows-1)*hop*width + rows.Cols)
	for i := range rows.Rows {
		signal.add(i*hop*width, rows.Row(i))
	}
	return signal.means, nil
}

// finiteView returns the checked entries of x, for reading only.
func finiteView(name string, x mat.Matrix) (dense.Matrix, error) {
	m, err := check.View(name, x)
	if err == nil {
		_, err = check.Largest(name, m)
	}
	return m, err
}

// overlap holds, for each place, the mean and the number of the pieces that cover it.
type overlap struct {
	means  []float64
	covers []int32
}

func newOverlap(length int) overlap { return overlap{make([]float64, length), make([]int32, length)} }

// add keeps a running mean, which gives back exactly what the pieces agree on, and cannot overflow.
func (o overlap) add(start int, piece []float64) {
	for j, v := range piece {
		at := start + j
		o.covers[at]++
		o.means[at] += v/float64(o.covers[at]) - o.means[at]/float64(o.covers[at])
	}
}
