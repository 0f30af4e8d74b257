package table

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// grid is the cells of a text file, as its titles, header and labels come off.
type grid struct {
	Hints
	rows   []line
	header []string // nil if there is none
	notes  []string
}

func readText(text string, hints Hints) (Table, error) {
	lines, err := contentLines(text)
	if err != nil {
		return Table{}, err
	}
	delimiter, cells := delimiterOf(lines, hints.DecimalComma), 0
	for i := range lines {
		lines[i].cells = split(lines[i].text, delimiter)
		if cells += len(lines[i].cells); cells > MaxCells {
			return Table{}, errTooMany
		}
	}
	g := grid{Hints: hints, rows: lines}
	g.dropTitles()
	if len(g.rows) == 0 {
		return Table{}, errNoNumber
	}
	if delimiter == ',' {
		if err := g.checkCommas(); err != nil {
			return Table{}, err
		}
	}
	for _, step := range []func() error{g.align, g.dropNumberedHeader, g.checkGaps, g.dropLabels} {
		if err := step(); err != nil {
			return Table{}, err
		}
	}
	decimalComma := hints.DecimalComma == Yes
	if hints.DecimalComma == Detect {
		if decimalComma, err = usesDecimalComma(g.rows, delimiter); err != nil {
			return Table{}, err
		}
	}
	return g.table(decimalComma)
}

var (
	missing = regexp.MustCompile(`(?i)^([+-]?(nan|inf|infinity)|na|n/a|null|none|#.*[!?A]|\*+)$`)
	decimal = regexp.MustCompile(`\pN[.．]\pN`)
	whole   = regexp.MustCompile(`^\d+$`)
	moment  = regexp.MustCompile(`^\d+([-/]\d+[-/]|:)\d\d?`)
	wording = regexp.MustCompile(`^[^\d+.,-]|\pL\pL`)
)

// isName reports whether a cell holds words, rather than a number, a mistyped number or a missing value.
func isName(cell string) bool {
	return !isNumber(cell) && wording.MatchString(cell) && !missing.MatchString(cell)
}

// dropTitles takes off the lines above the data, and keeps the last as the header.
func (g *grid) dropTitles() {
	width := len(g.rows[len(g.rows)-1].cells)
	for ; len(g.rows) > 0; g.rows = g.rows[1:] {
		cells := g.rows[0].cells
		numbers, _ := countNumbers(cells)
		names := 0
		for _, cell := range cells {
			if isName(cell) {
				names++
			}
		}
		if strings.Join(cells, "") == "" && len(g.rows) > 1 && isName(g.rows[1].cells[0]) {
			continue
		}
		// Under a whole header, words around a decimal are a spoilt row.
		if len(g.header) == width && decimal.MatchString(g.rows[0].text) {
			return
		}
		// A line with numbers is a title only if it starts with words and cannot be a row.
		if names == 0 || numbers > 0 && (isNumber(cells[0]) || numbers > names || len(cells) == width && names == 1) {
			return
		}
		g.header = cells
		g.notes = append(g.notes, fmt.Sprintf("line %d is a title or a header", g.rows[0].number))
	}
}

// counts reports whether cells are 0, 1, 2, … or 1, 2, 3, …
func counts(cells []string) bool {
	first := 0
	if len(cells) > 0 && cells[0] == "1" {
		first = 1
	}
	for k, cell := range cells {
		if cell != strconv.Itoa(first+k) {
			return false
		}
	}
	return len(cells) > 0
}

// checkCommas refuses two columns of whole numbers that may be one column with decimal commas.
func (g *grid) checkCommas() error {
	if g.DecimalComma != Detect || g.Square || len(g.header) == 2 ||
		slices.ContainsFunc(g.rows, func(l line) bool { return !commaNumber.MatchString(l.text) }) {
		return nil
	}
	row := g.rows[max(0, slices.IndexFunc(g.rows, func(l line) bool { return len(l.cells) == 2 }))]
	return row.errorf("%q may be one number or two; say which with -decimal comma or -decimal point", strings.TrimSpace(row.text))
}

// align makes sure that the rows are equally long, less the margins that are empty in all of them.
func (g *grid) align() error {
	left, right := len(g.rows[0].cells), 0
	include := func(cells []string) {
		for j, cell := range cells {
			if cell != "" {
				left, right = min(left, j), max(right, j+1)
			}
		}
	}
	for _, row := range g.rows {
		include(row.cells)
	}
	if right == 0 {
		return errNoNumber
	}
	// An empty column that the header names is missing data, not a margin.
	if _, names := countNumbers(g.header); names > right-left && len(g.header) == len(g.rows[0].cells) {
		include(g.header)
	}
	if g.header == nil && len(g.rows) > 1 && len(g.rows[0].cells) == right-1 && counts(g.rows[0].cells) {
		g.takeHeader() // column numbers without a corner
	}
	for _, row := range g.rows {
		if len(row.cells) < right {
			long := g.rows[slices.IndexFunc(g.rows, func(l line) bool { return len(l.cells) >= right })]
			return row.errorf("it has %d cells, but line %d has %d", len(row.cells), long.number, len(long.cells))
		}
	}
	for i := range g.rows {
		g.rows[i].cells = g.rows[i].cells[left:right]
	}
	if len(g.header) >= right {
		g.header = g.header[left:right]
	}
	return nil
}

func (g *grid) takeHeader() {
	g.notes = append(g.notes, fmt.Sprintf("line %d numbers the columns", g.rows[0].number))
	g.header, g.rows = g.rows[0].cells, g.rows[1:]
}

// dropNumberedHeader takes off a header of column numbers, as pandas writes it.
func (g *grid) dropNumberedHeader() error {
	first, rows := g.rows[0], len(g.rows)
	width, corner := len(first.cells), isName(first.cells[0]) && counts(first.cells[1:])
	switch {
	case g.Header == No || rows == 1:
	case g.Header == Yes, first.cells[0] == "" && (counts(first.cells[1:]) || g.Labels == Yes),
		g.Square && rows == width+1 && counts(first.cells), g.Square && rows == width && corner:
		g.takeHeader()
	case !g.Square && g.header == nil && width > 1 && (counts(first.cells) || corner):
		return first.errorf("it may number the columns or be data; say which with -header yes or -header no")
	}
	return nil
}

// checkGaps refuses a row of empty cells among the data. Only a square matrix shows by its shape that none is missing.
func (g *grid) checkGaps() error {
	for _, row := range g.rows[1:] {
		if row.gap > 0 && !g.Square {
			return line{number: row.gap}.errorf("every cell is empty")
		}
	}
	return nil
}

// dropLabels takes off a first column of row names or row numbers.
func (g *grid) dropLabels() error {
	width := len(g.rows[0].cells)
	column := make([]string, len(g.rows))
	for i, row := range g.rows {
		column[i] = row.cells[0]
	}
	all := func(is func(string) bool) bool {
		return !slices.ContainsFunc(column, func(cell string) bool { return !is(cell) })
	}
	// pandas leaves the corner above the labels empty, and R leaves it out.
	emptyCorner, noCorner := len(g.header) == width && g.header[0] == "", len(g.header) == width-1 && all(whole.MatchString)
	switch {
	case g.Labels == No || width == 1:
		return nil
	case g.Labels == Yes, all(isName), all(moment.MatchString), emptyCorner:
	case g.Square:
		if width != len(g.rows)+1 || !noCorner && !counts(column) {
			return nil
		}
	case noCorner && counts(column):
	case noCorner, counts(column) && len(g.rows) > 2:
		return g.rows[0].errorf("the first column may number the rows or be data; say which with -labels yes or -labels no")
	default:
		return nil
	}
	for i := range g.rows {
		g.rows[i].cells = g.rows[i].cells[1:]
	}
	g.notes = append(g.notes, "the first column labels the rows")
	return nil
}

func (g *grid) table(decimalComma bool) (Table, error) {
	t := Table{Rows: len(g.rows), Cols: len(g.rows[0].cells), Notes: g.notes}
	t.Real = make([]float64, 0, t.Rows*t.Cols)
	for _, row := range g.rows {
		for j, cell := range row.cells {
			v, ok := parse(cell, decimalComma)
			switch {
			case cell == "":
				return Table{}, row.errorf("cell %d is empty", j+1)
			case !ok && isNumber(cell):
				return Table{}, row.errorf("cell %d, %.40q, has another decimal mark than the rest of the file", j+1, cell)
			case !ok:
				return Table{}, row.errorf("cell %d, %.40q, is not a finite number", j+1, cell)
			}
			t.add(v)
		}
	}
	return t, nil
}
