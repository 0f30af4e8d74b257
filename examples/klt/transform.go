package main

import (
	"encoding"
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/examples/internal/table"
	"github.com/commutant/commutant/transforms"
)

// transform is the result of any job, real or complex.
type transform interface {
	encoding.BinaryMarshaler
	Size() int
	Len() int
	Variances() []float64
	basis() table.Table
	// mean returns the mean as a column.
	mean() table.Table
	// forward returns the coefficients of each row.
	forward(rows table.Table) (table.Table, error)
}

type realTransform struct{ *transforms.Transform }

func (t realTransform) basis() table.Table { return tableOf(t.Basis()) }

func (t realTransform) mean() table.Table { return tableOf(mat.NewDense(t.Size(), 1, t.Mean())) }

func (t realTransform) forward(rows table.Table) (table.Table, error) {
	x, err := realMatrix(rows)
	if err == nil {
		x, err = t.ForwardBatch(nil, x)
	}
	if err != nil {
		return table.Table{}, err
	}
	return tableOf(x), nil
}

type complexTransform struct{ *transforms.ComplexTransform }

func (t complexTransform) basis() table.Table { return complexTableOf(t.Basis()) }

func (t complexTransform) mean() table.Table {
	return complexTableOf(mat.NewCDense(t.Size(), 1, t.Mean()))
}

func (t complexTransform) forward(rows table.Table) (table.Table, error) {
	x, err := t.ForwardBatch(nil, complexMatrix(rows))
	if err != nil {
		return table.Table{}, err
	}
	return complexTableOf(x), nil
}

// scores returns the coefficients of each row beside its labels, under a header if the data have one.
func scores(t transform, data table.Table) (table.Table, error) {
	s, err := t.forward(data)
	s.Labels = data.Labels
	for k := 0; data.Names != nil && k < s.Cols; k++ {
		s.Names = append(s.Names, fmt.Sprint("mode", k))
	}
	return s, err
}
