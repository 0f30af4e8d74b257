package main

import (
	"encoding/csv"
	"fmt"
	"io"
	"strconv"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/examples/internal/table"
)

// writeCSV writes a table with all its digits, after its labels and under its
// names, if it has them. A complex entry is 1+2j, which NumPy, MATLAB and klt read.
func writeCSV(w io.Writer, t table.Table) error {
	out := csv.NewWriter(w)
	var record []string
	if t.Names != nil {
		for _, label := range t.Labels {
			record = append(record, label.Name)
		}
		if err := out.Write(append(record, t.Names...)); err != nil {
			return err
		}
	}
	for i := range t.Rows {
		record = record[:0]
		for _, label := range t.Labels {
			record = append(record, label.Cells[i])
		}
		for j := range t.Cols {
			if v := t.At(i, j); t.Imag == nil {
				record = append(record, strconv.FormatFloat(real(v), 'g', -1, 64))
			} else {
				record = append(record, fmt.Sprintf("%g%+gj", real(v), imag(v)))
			}
		}
		if err := out.Write(record); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

func tableOf(m mat.Matrix) table.Table {
	rows, cols := m.Dims()
	return table.Table{Rows: rows, Cols: cols, Real: mat.DenseCopyOf(m).RawMatrix().Data}
}

func complexTableOf(m mat.CMatrix) table.Table {
	rows, cols := m.Dims()
	t := table.Table{Rows: rows, Cols: cols, Real: make([]float64, rows*cols), Imag: make([]float64, rows*cols)}
	for j := range cols {
		for i := range rows {
			v := m.At(i, j)
			t.Real[i*cols+j], t.Imag[i*cols+j] = real(v), imag(v)
		}
	}
	return t
}
