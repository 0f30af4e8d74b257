package table

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math/cmplx"
	"strings"

	"codeberg.org/sbinet/npyio/npy"
)

var errDamaged = errors.New("the NumPy file is damaged or cut short")

// elements reads count values of each NumPy type, without its mark of byte order.
var elements = map[string]func(r *bytes.Reader, order binary.ByteOrder, count int) (func(i int) complex128, error){
	"f4": reals[float32], "f8": reals[float64], "c8": complexes[complex64], "c16": complexes[complex128],
	"i1": reals[int8], "i2": reals[int16], "i4": reals[int32], "i8": reals[int64],
	"u1": reals[uint8], "u2": reals[uint16], "u4": reals[uint32], "u8": reals[uint64],
}

type realNumber interface {
	float32 | float64 | int8 | int16 | int32 | int64 | uint8 | uint16 | uint32 | uint64
}

func reals[T realNumber](r *bytes.Reader, order binary.ByteOrder, count int) (func(int) complex128, error) {
	values, err := readValues[T](r, order, count)
	return func(i int) complex128 { return complex(float64(values[i]), 0) }, err
}

func complexes[T complex64 | complex128](r *bytes.Reader, order binary.ByteOrder, count int) (func(int) complex128, error) {
	values, err := readValues[T](r, order, count)
	return func(i int) complex128 { return complex128(values[i]) }, err
}

func readValues[T realNumber | complex64 | complex128](r *bytes.Reader, order binary.ByteOrder, count int) ([]T, error) {
	if r.Len() != count*binary.Size(T(0)) {
		return nil, fmt.Errorf("%w: its header announces %d numbers, but %d bytes follow", errDamaged, count, r.Len())
	}
	values := make([]T, count)
	return values, binary.Read(r, order, values)
}

// readHeader leaves r at the first element. The parser trusts its input, so a
// length is checked before it, and a panic is caught after it.
func readHeader(r *bytes.Reader, data []byte) (header npy.Header, err error) {
	if len(data) < 12 || data[6] > 1 && int64(binary.LittleEndian.Uint32(data[8:])) > int64(len(data)) {
		return header, errDamaged
	}
	defer func() {
		if recover() != nil {
			err = errDamaged
		}
	}()
	reader, err := npy.NewReader(r)
	if err != nil {
		return header, fmt.Errorf("%w: %v", errDamaged, err)
	}
	return reader.Header, nil
}

// readArray reads a NumPy array. One of a single dimension is a column.
func readArray(data []byte) (Table, error) {
	r := bytes.NewReader(data)
	header, err := readHeader(r, data)
	if err != nil {
		return Table{}, err
	}
	if len(header.Descr.Shape) > 2 {
		return Table{}, fmt.Errorf("the array has %d dimensions; it may have one or two", len(header.Descr.Shape))
	}
	shape := append(header.Descr.Shape, 1, 1)
	t := Table{Rows: shape[0], Cols: shape[1]}
	if t.Rows < 1 || t.Cols < 1 {
		return Table{}, errNoNumber
	}
	if t.Rows > MaxCells/t.Cols {
		return Table{}, errTooMany
	}
	kind := strings.Trim(header.Descr.Type, `'"`)
	read := elements[strings.TrimLeft(kind, "<>|")]
	if read == nil {
		return Table{}, fmt.Errorf("the array has the type %.20q; save it as float64 or complex128", kind)
	}
	var order binary.ByteOrder = binary.LittleEndian
	if kind[0] == '>' {
		order = binary.BigEndian
	}
	at, err := read(r, order, t.Rows*t.Cols)
	if err != nil {
		return Table{}, err
	}
	rowStep, colStep := t.Cols, 1
	if header.Descr.Fortran {
		rowStep, colStep = 1, t.Rows
	}
	t.Real = make([]float64, 0, t.Rows*t.Cols)
	for i := range t.Rows {
		for j := range t.Cols {
			v := at(i*rowStep + j*colStep)
			if cmplx.IsNaN(v) || cmplx.IsInf(v) {
				return Table{}, fmt.Errorf("entry (%d,%d) of the array is not finite", i, j)
			}
			t.add(v)
		}
	}
	return t, nil
}
