package table

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// plainMarks undoes what editors and word processors do to line ends, signs, spaces and quotes.
var plainMarks = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\x1a", "", "\ufeff", "", "\u200b", "",
	"\u2212", "-", "\u2013", "-", "\u00a0", " ", "\u202f", " ", "\u201c", `"`, "\u201d", `"`)

// decode returns the text of a file. Numbers are the same in every code page,
// so one stands for all.
func decode(data []byte) (string, error) {
	start := data[:min(len(data), 64)]
	var from encoding.Encoding = encoding.Nop
	switch zero := bytes.IndexByte(start, 0); {
	case bytes.HasPrefix(start, []byte("\xff\xfe\x00\x00")) || bytes.HasPrefix(start, []byte("\x00\x00\xfe\xff")):
		from = utf32.UTF32(utf32.BigEndian, utf32.UseBOM)
	case bytes.HasPrefix(start, []byte("\xfe\xff")) || zero == 0:
		from = utf.UTF16(utf.BigEndian, utf.UseBOM)
	case bytes.HasPrefix(start, []byte("\xff\xfe")) || zero == 1:
		from = utf.UTF16(utf.LittleEndian, utf.UseBOM)
	case !utf8.Valid(data):
		from = charmap.Windows1252
	}
	text, err := from.NewDecoder().Bytes(data)
	if err != nil || bytes.IndexByte(text, 0) >= 0 {
		return "", errors.New("the file is neither text nor a NumPy array; save it as CSV or .npy")
	}
	return plainMarks.Replace(string(text)), nil
}

// line is a line of a file that is neither empty nor a comment.
type line struct {
	number int
	text   string
	cells  []string
	// gap is the number of a line of empty cells since the last one, or 0.
	gap int
}

func (l line) errorf(format string, args ...any) error {
	return fmt.Errorf("line %d: %w", l.number, fmt.Errorf(format, args...))
}

// spreadsheetErrors look like comments, but stand for a missing value.
var spreadsheetErrors = []string{"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"}

// uncommented returns a line up to its comment, which starts the line or follows a space.
func uncommented(text string) string {
	trimmed := strings.TrimLeft(text, " \t")
	for _, mark := range []string{"%", "!", "//", "```"} {
		if strings.HasPrefix(trimmed, mark) {
			return ""
		}
	}
	at := strings.IndexByte(text, '#')
	if at < 0 || at > 0 && text[at-1] != ' ' && text[at-1] != '\t' {
		return text
	}
	for _, mark := range spreadsheetErrors {
		if strings.HasPrefix(text[at:], mark) {
			return text
		}
	}
	return text[:at]
}

// contentLines returns the lines that hold more than delimiters.
func contentLines(text string) ([]line, error) {
	var lines []line
	number, gap := 0, 0
	for raw := range strings.SplitSeq(text, "\n") {
		number++
		if raw = uncommented(raw); strings.Trim(raw, " \t\f\v,;") != "" {
			lines, gap = append(lines, line{number: number, text: raw, gap: gap}), 0
		} else if strings.ContainsAny(raw, ",;") {
			gap = number
		}
		if len(lines) > MaxCells {
			return nil, errTooMany
		}
	}
	if len(lines) == 0 {
		return nil, errNoNumber
	}
	return lines, nil
}

// split cuts a line at each delimiter outside double quotes, and takes the
// quotes and spaces off the cells. A space stands for any run of white space.
func split(text string, delimiter rune) []string {
	var cells []string
	start, quoted := 0, false
	cut := func(end int) {
		cell := strings.TrimSpace(text[start:end])
		if cell == "" && delimiter == ' ' || len(cells) > MaxCells {
			return
		}
		if len(cell) >= 2 && cell[0] == cell[len(cell)-1] && (cell[0] == '"' || cell[0] == '\'') {
			cell = strings.TrimSpace(cell[1 : len(cell)-1])
		}
		cells = append(cells, cell)
	}
	for i, c := range text {
		if c == '"' {
			quoted = !quoted
		} else if !quoted && (c == delimiter || delimiter == ' ' && unicode.IsSpace(c)) {
			cut(i)
			start = i + utf8.RuneLen(c)
		}
	}
	cut(len(text))
	return cells
}

// delimiterOf returns the delimiter that cuts the last lines into the most
// numbers and the fewest other cells. A comma wins only where no other does as
// well, since it may be a decimal mark.
func delimiterOf(lines []line, decimalComma Answer) rune {
	lines = lines[max(0, len(lines)-8):]
	best, bestShare := ' ', -1.0
	for _, delimiter := range "\t;|, " {
		if delimiter == ',' && decimalComma == Yes {
			continue
		}
		var share float64
		used := delimiter == ' '
		for _, l := range lines {
			cells := split(l.text, delimiter)
			if len(cells) > 1 && !isNumber(cells[0]) && !strings.ContainsAny(cells[0], ";\t") {
				cells = cells[1:] // a row label
				used = used || isNumber(cells[0])
			}
			numbers, others := countNumbers(cells)
			used = used || len(cells) > 1 && numbers > 0
			share += float64(numbers) / float64(max(numbers+others, 1))
		}
		if used && share > bestShare {
			best, bestShare = delimiter, share
		}
	}
	return best
}

// countNumbers counts the cells that are numbers, and those that hold something else.
func countNumbers(cells []string) (numbers, others int) {
	for _, cell := range cells {
		if isNumber(cell) {
			numbers++
		} else if cell != "" {
			others++
		}
	}
	return numbers, others
}
