package table

import (
	"math/cmplx"
	"regexp"
	"strconv"
	"strings"
)

var (
	// grouped matches a number with marks between its thousands, once its decimal mark is a point.
	grouped = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$`)
	// bareExponent matches Fortran's form of a three-digit exponent, such as 1.5-103.
	bareExponent = regexp.MustCompile(`^([+-]?\d*\.\d+)([+-]\d{3})$`)
	swapMarks    = strings.NewReplacer(",", ".", ".", ",")
	goLetters    = strings.NewReplacer("D", "e", "d", "e", "j", "i", "J", "i", "+-", "-")
)

// parse returns the finite number in a cell.
func parse(cell string, decimalComma bool) (complex128, bool) {
	if cell == "" || strings.Trim(cell, "0123456789+-.,eEdDijJ()") != "" || !strings.ContainsAny(cell, "0123456789") || strings.ContainsAny(cell, "_xX") {
		return 0, false
	}
	if decimalComma {
		cell = swapMarks.Replace(cell)
	}
	if v, err := strconv.ParseFloat(cell, 64); err == nil {
		return complex(v, 0), true
	}
	if grouped.MatchString(cell) {
		cell = strings.ReplaceAll(cell, ",", "")
	}
	// Accountants write (1.5) for a negative number, and NumPy has brackets only around complex ones.
	if cell[0] == '(' && !strings.ContainsAny(cell, "ijJ") {
		return 0, false
	}
	v, err := strconv.ParseComplex(goLetters.Replace(bareExponent.ReplaceAllString(cell, "${1}e$2")), 128)
	return v, err == nil && !cmplx.IsInf(v)
}

// isNumber reports whether a cell is a number under either decimal mark.
func isNumber(cell string) bool {
	_, ok := parse(cell, false)
	if !ok {
		_, ok = parse(cell, true)
	}
	return ok
}

// usesDecimalComma finds the decimal mark from the first cell that only one mark can read.
func usesDecimalComma(rows []line, delimiter rune) (bool, error) {
	var doubt error
	for _, row := range rows {
		for _, cell := range row.cells {
			if !strings.ContainsAny(cell, ".,") {
				continue
			}
			_, point := parse(cell, false)
			_, comma := parse(cell, true)
			if point != comma {
				return comma, nil
			}
			// A point parts thousands only in the lands whose files have semicolons.
			if point && doubt == nil && (delimiter == ';' || strings.Contains(cell, ",")) {
				doubt = row.errorf("the mark in %q may part decimals or thousands; say which with -decimal point or -decimal comma", cell)
			}
		}
	}
	return false, doubt
}

// commaNumber matches a line that may be one number with a decimal comma.
var commaNumber = regexp.MustCompile(`^\s*[+-]?\d+(,\d+([eE][+-]?\d+)?)?\s*$`)
