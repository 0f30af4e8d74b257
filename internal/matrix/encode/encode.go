// Package encode writes results as JSON, which has no infinities and no matrices.
package encode

import (
	"encoding/json"
	"fmt"
	"math"
	"reflect"

	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/dense"
)

// float is a float64 whose infinities are the strings "+Inf" and "-Inf".
type float float64

func (f float) MarshalJSON() ([]byte, error) {
	if math.IsInf(float64(f), 0) {
		return fmt.Appendf(nil, `"%v"`, float64(f)), nil
	}
	return json.Marshal(float64(f))
}

func (f *float) UnmarshalJSON(data []byte) error {
	switch string(data) {
	case `"+Inf"`:
		*f = float(math.Inf(1))
	case `"-Inf"`:
		*f = float(math.Inf(-1))
	default:
		return json.Unmarshal(data, (*float64)(f))
	}
	return nil
}

// Marshal writes the struct v as encoding/json would if neither it nor what it
// embeds had methods, but takes infinite fields. An embedded pointer is a field like any other.
func Marshal[T any](v T) ([]byte, error) {
	flat, _ := flatten(reflect.ValueOf(v))
	return json.Marshal(flat.Interface())
}

// Unmarshal reads what [Marshal] wrote. Fields that the data leave out keep their values.
func Unmarshal[T any](data []byte, v *T) error {
	if v == nil {
		return fmt.Errorf("%w: the value to set is nil", check.ErrEmpty)
	}
	flat, fields := flatten(reflect.ValueOf(v).Elem())
	if err := json.Unmarshal(data, flat.Addr().Interface()); err != nil {
		return Invalid(err)
	}
	for k, field := range fields {
		field.Set(flat.Field(k).Convert(field.Type()))
	}
	return nil
}

// flatten returns the exported fields of v and of the structs that it embeds,
// and a copy of them in one struct that has float for float64.
func flatten(v reflect.Value) (flat reflect.Value, fields []reflect.Value) {
	var layout []reflect.StructField
	for _, f := range reflect.VisibleFields(v.Type()) {
		if !f.IsExported() || f.Anonymous && f.Type.Kind() == reflect.Struct {
			continue
		}
		if f.Type == reflect.TypeFor[float64]() {
			f.Type = reflect.TypeFor[float]()
		}
		layout, fields = append(layout, reflect.StructField{Name: f.Name, Type: f.Type, Tag: f.Tag}), append(fields, v.FieldByIndex(f.Index))
	}
	flat = reflect.New(reflect.StructOf(layout)).Elem()
	for k, field := range fields {
		flat.Field(k).Set(field.Convert(layout[k].Type))
	}
	return flat, fields
}

// Invalid makes the reason that stored data are unusable a check.ErrEncoding.
func Invalid(err error) error { return fmt.Errorf("%w: %w", check.ErrEncoding, err) }

// Rows returns views of the rows of m.
func Rows(m dense.Matrix) (rows [][]float64) {
	for i := range m.Rows {
		rows = append(rows, m.Row(i))
	}
	return rows
}

// Matrix returns a copy of stored rows, each of which must have the given length.
func Matrix(name string, rows [][]float64, length int) (dense.Matrix, error) {
	if err := check.Entries(name, len(rows), length); err != nil {
		return dense.Matrix{}, Invalid(err)
	}
	var data []float64
	for _, row := range rows {
		if len(row) != length {
			return dense.Matrix{}, fmt.Errorf("%w: a row of %s has %d entries, not %d", check.ErrEncoding, name, len(row), length)
		}
		data = append(data, row...)
	}
	return dense.Wrap(len(rows), length, data), nil
}
