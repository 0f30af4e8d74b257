package table

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
)

// magic starts a NumPy file. Two bytes of version follow, then the length of the header.
const magic = "\x93NUMPY"

var errDamaged = errors.New("the NumPy file is damaged or cut short")

// arrayHeader is the header of a NumPy file.
type arrayHeader struct {
	descr   string
	fortran bool
	shape   []int
}

// readHeader leaves r at the first element.
func readHeader(r io.Reader) (arrayHeader, error) {
	const longest = 1 << 20
	var start [len(magic) + 2]byte
	var length [4]byte
	if _, err := io.ReadFull(r, start[:]); err != nil {
		return arrayHeader{}, fmt.Errorf("%w: %w", errDamaged, err)
	}
	version := start[len(magic)]
	if version < 1 || version > 3 {
		return arrayHeader{}, fmt.Errorf("the NumPy file has format %d; formats 1 to 3 can be read", version)
	}
	_, err := io.ReadFull(r, length[:2*min(version, 2)])
	size := binary.LittleEndian.Uint32(length[:])
	if size > longest {
		return arrayHeader{}, fmt.Errorf("%w: its header claims %d bytes", errDamaged, size)
	}
	literal := make([]byte, size)
	if err == nil {
		_, err = io.ReadFull(r, literal)
	}
	if err != nil {
		return arrayHeader{}, fmt.Errorf("%w: %w", errDamaged, err)
	}
	return parseHeader(string(literal))
}

const pythonString = `[uU]?(?:'[^']*'|"[^"]*")`

var (
	// entry matches a key of a Python dictionary, its value, and the comma after them. Of a list it matches the start.
	entry = regexp.MustCompile(`^\s*(` + pythonString + `)\s*:\s*(?:(` + pythonString + `|\w+|\([^()]*\))\s*(?:,|$)|\[)`)
	// tuple matches a Python tuple of whole numbers, which Python 2 may end in L.
	tuple  = regexp.MustCompile(`^\(\s*(\d+[lL]?\s*,\s*)*(\d+[lL]?\s*)?\)$`)
	digits = regexp.MustCompile(`\d+`)
)

// parseHeader reads a Python dictionary with the keys descr, fortran_order and shape, in any order and spacing.
func parseHeader(literal string) (h arrayHeader, err error) {
	damaged := fmt.Errorf("%w: its header is %.100q", errDamaged, strings.TrimSpace(literal))
	rest, opened := strings.CutPrefix(strings.TrimSpace(literal), "{")
	rest, closed := strings.CutSuffix(rest, "}")
	content := func(quoted string) string { return strings.Trim(strings.TrimLeft(quoted, "uU"), `'"`) }
	seen := map[string]bool{}
	for strings.TrimSpace(rest) != "" {
		match := entry.FindStringSubmatch(rest)
		if match == nil {
			return h, damaged
		}
		key, value := content(match[1]), match[2]
		switch {
		case key == "descr" && value == "":
			return h, errors.New("the array has named fields; save it as a plain array of numbers, or as CSV")
		case key == "descr":
			h.descr = content(value)
		case key == "fortran_order" && (value == "True" || value == "False"):
			h.fortran = value == "True"
		case key == "shape" && tuple.MatchString(value):
			h.shape = nil
			for _, size := range digits.FindAllString(value, -1) {
				n, err := strconv.Atoi(size)
				if err != nil {
					return h, errTooMany
				}
				h.shape = append(h.shape, n)
			}
		default:
			return h, damaged
		}
		seen[key], rest = true, rest[len(match[0]):]
	}
	if !opened || !closed || len(seen) != 3 {
		return h, damaged
	}
	return h, nil
}
