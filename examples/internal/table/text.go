package table

import (
	"iter"
	"strings"
)

// grid is a text file, as its titles, header and labels come off.
type grid struct {
	Hints
	shape
	text      text
	delimiter rune
	last      pattern
	titles    [][]string // the cells of the last lines above the data
	first     line       // the first row
	end       int        // the number of the first line below the rows, or 0
	notes     []string
}

// rowLines yields the lines of the rows.
func (g *grid) rowLines() iter.Seq[line] {
	return func(yield func(line) bool) {
		for l := range g.text.lines(g.first.number) {
			if l.number == g.end || !yield(l) {
				return
			}
		}
	}
}

func readText(text text, hints Hints) (Table, error) {
	tail := text.tail()
	g := grid{Hints: hints, text: text, delimiter: delimiterOf(tail, hints.DecimalComma)}
	if g.last = g.patternOf(tail); !g.dropTitles() {
		return Table{}, errNoNumber
	}
	g.dropSummaries(tail)
	for _, step := range []func() error{g.checkCommas, g.survey, g.dropNumberedHeader, g.align} {
		if err := step(); err != nil {
			return Table{}, err
		}
	}
	// Only a square matrix shows by its shape that no row is missing.
	if g.gap > 0 && !g.Square {
		return Table{}, line{number: g.gap}.errorf("every cell is empty")
	}
	c, err := g.columns()
	if err != nil {
		return Table{}, err
	}
	decimalComma := hints.DecimalComma == Yes
	if hints.DecimalComma == Detect {
		if decimalComma, err = g.usesDecimalComma(c.roles); err != nil {
			return Table{}, err
		}
	}
	return g.table(c, decimalComma)
}

// checkCommas refuses two columns of whole numbers that may be one column with decimal commas.
func (g *grid) checkCommas() error {
	if g.delimiter != ',' || g.DecimalComma != Detect || g.Square || len(g.header()) == 2 {
		return nil
	}
	row := g.first
	for l := range g.rowLines() {
		if !commaNumber.MatchString(l.text) {
			return nil
		}
		if !strings.Contains(row.text, ",") {
			row = l
		}
	}
	return row.errorf("%q may be one number or two; say which with -decimal comma or -decimal point", strings.TrimSpace(row.text))
}

// columns tells the data from the labels.
func (g *grid) columns() (c columns, err error) {
	labels, noCorner, err := g.firstColumn()
	if err != nil {
		return c, err
	}
	c = columns{make([]role, g.right-g.left), g.headers(labels && noCorner)}
	for j := 1; j < len(c.roles); j++ {
		if g.isWords(g.left + j) {
			c.roles[j] = label
		}
	}
	skipped := 0
	if labels {
		c.roles[0], skipped = label, 1
	}
	notes, err := c.choose(g.Hints, skipped)
	g.notes = append(g.notes, notes...)
	return c, err
}

// usesDecimalComma finds the decimal mark from the first cell that only one
// mark can read: among the data, or else in the columns that were not picked.
func (g *grid) usesDecimalComma(roles []role) (bool, error) {
	var doubt error
	var elsewhere Answer
	for l := range g.rowLines() {
		for j, cell := range cells(l.text, g.delimiter) {
			if j < g.left || j >= g.right || !strings.ContainsAny(cell, ".,") {
				continue
			}
			role := roles[j-g.left]
			if role == label || role == unread && elsewhere != Detect {
				continue
			}
			_, point := parse(cell, false)
			switch _, comma := parse(cell, true); {
			case point != comma && role == data:
				return comma, nil
			case point && !comma:
				elsewhere = No
			case comma && !point:
				elsewhere = Yes
			// A point parts thousands only in the lands whose files have semicolons.
			case point && role == data && doubt == nil && (g.delimiter == ';' || strings.Contains(cell, ",")):
				doubt = l.errorf("the mark in %q may part decimals or thousands; say which with -decimal point or -decimal comma", cell)
			}
		}
	}
	if elsewhere != Detect {
		return elsewhere == Yes, nil
	}
	return false, doubt
}

func (g *grid) table(c columns, decimalComma bool) (Table, error) {
	t, err := c.table(g.rows, g.KeepLabels)
	if err != nil {
		return t, err
	}
	t.Notes = g.notes
	row, index := 0, 0
	for l := range g.rowLines() {
		labels := t.Labels
		for j, cell := range cells(l.text, g.delimiter) {
			switch {
			case j < g.left || j >= g.right:
			case c.roles[j-g.left] == label && g.KeepLabels:
				labels[0].Cells[row], labels = strings.Clone(cell), labels[1:]
			case c.roles[j-g.left] == data:
				v, ok := parse(cell, decimalComma)
				if !ok {
					return Table{}, g.badCell(l, j, cell)
				}
				t.set(index, v)
				index++
			}
		}
		if row++; index != row*t.Cols {
			return Table{}, l.errorf("it ends before the last column of numbers")
		}
	}
	return t, nil
}

func (g *grid) badCell(l line, j int, cell string) error {
	switch {
	case cell == "" && g.contents[j] == 0:
		return l.errorf("cell %d is empty, as is all its column; -labels leaves a column out", j+1)
	case cell == "":
		return l.errorf("cell %d is empty", j+1)
	case isNumber(cell):
		return l.errorf("cell %d, %.40q, has another decimal mark than the rest of the file", j+1, cell)
	}
	return l.errorf("cell %d, %.40q, is not a finite number", j+1, cell)
}
