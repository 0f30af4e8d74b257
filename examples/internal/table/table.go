// Package table reads a matrix of numbers from a file as people save them: a
// NumPy array, or text from NumPy, pandas, R, MATLAB, Fortran or a spreadsheet.
//
// What a file leaves open is never guessed at. The error names the line, and
// the option that settles it.
package table

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
)

// Limits on one file.
const (
	MaxBytes = 1 << 29
	MaxCells = 1 << 25
)

var (
	errTooLong  = fmt.Errorf("the file is past the limit of %d MiB", MaxBytes>>20)
	errTooMany  = fmt.Errorf("the file is past the limit of %d numbers", MaxCells)
	errNoNumber = errors.New("the file holds no numbers")
)

// Table is a matrix of finite numbers, row by row.
type Table struct {
	Rows, Cols int
	Real       []float64
	Imag       []float64 // nil unless an entry is complex
	// Notes say what was left out as not being data.
	Notes []string
}

// Answer settles a question about a file, or leaves it to the file.
type Answer int

// The values of Answer.
const (
	Detect Answer = iota
	Yes
	No
)

// Hints hold what the user knows about a text file.
type Hints struct {
	// Square says that the table is a square matrix.
	Square bool
	// DecimalComma says whether 1,5 is a number. Header says whether the first
	// row of numbers holds column names, and Labels whether the first column holds row names.
	DecimalComma, Header, Labels Answer
}

// ReadFile reads the named file.
func ReadFile(name string, hints Hints) (Table, error) {
	file, err := os.Open(name)
	if err != nil {
		return Table{}, err
	}
	defer file.Close()
	if info, err := file.Stat(); err == nil && info.Size() > MaxBytes {
		return Table{}, fmt.Errorf("%s: %w", name, errTooLong)
	}
	t, err := Read(file, hints)
	if err != nil {
		return Table{}, fmt.Errorf("%s: %w", name, err)
	}
	return t, nil
}

// Read reads a table to the end of r.
func Read(r io.Reader, hints Hints) (Table, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxBytes+1))
	switch {
	case err != nil:
		return Table{}, err
	case len(data) > MaxBytes:
		return Table{}, errTooLong
	case bytes.HasPrefix(data, []byte("\x93NUMPY")):
		return readArray(data)
	}
	text, err := decode(data)
	if err != nil {
		return Table{}, err
	}
	return readText(text, hints)
}

// add appends an entry.
func (t *Table) add(v complex128) {
	if imag(v) != 0 && t.Imag == nil {
		t.Imag = make([]float64, len(t.Real), cap(t.Real))
	}
	if t.Real = append(t.Real, real(v)); t.Imag != nil {
		t.Imag = append(t.Imag, imag(v))
	}
}
