package table

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
)

// split returns the cells of a line.
func (g *grid) split(text string) (all []string) {
	for j, cell := range cells(text, g.delimiter) {
		if all = append(all, cell); j == MaxCells {
			break
		}
	}
	return all
}

// header returns the cells of the last line above the data, or nil.
func (g *grid) header() []string {
	if len(g.titles) == 0 {
		return nil
	}
	return g.titles[len(g.titles)-1]
}

// pattern is what the last lines of a file say of its rows.
type pattern struct {
	numeric []bool // whether each column has a number
	width   int    // of the very last line
	named   bool   // whether that starts with words
}

func (g *grid) patternOf(tail []line) (p pattern) {
	for _, l := range tail {
		p.width, p.named = g.length(l), g.startsWithName(l)
		p.numeric = append(p.numeric, make([]bool, max(0, p.width-len(p.numeric)))...)
		for j, cell := range cells(l.text, g.delimiter) {
			p.numeric[j] = p.numeric[j] || isNumber(cell)
		}
	}
	return p
}

func (g *grid) length(l line) (n int) {
	for range cells(l.text, g.delimiter) {
		n++
	}
	return n
}

func (g *grid) startsWithName(l line) bool {
	for _, cell := range cells(l.text, g.delimiter) {
		return isName(cell) && !moment.MatchString(cell)
	}
	return false
}

// keptTitles is how many of the lines above the data are searched for names.
const keptTitles = 8

// dropTitles finds the first row of data, and keeps the last few lines above it.
// It reports whether there is such a row.
func (g *grid) dropTitles() bool {
	var first, last int
	for l := range g.text.lines(0) {
		if g.first.number == 0 {
			g.first = l
		}
		if g.isTitle(l) {
			first, last, g.first = cmp.Or(first, g.first.number), l.number, line{}
			g.titles = append(g.titles[max(0, len(g.titles)-keptTitles):], g.split(l.text))
			continue
		}
		// Empty quotes, and a setting such as Rate,1000, are rows only if no header follows.
		if strings.Trim(l.text, "\"' \t,;|") != "" && (g.last.named || g.last.width == 1 || !g.startsWithName(l)) {
			break
		}
	}
	if first < last {
		g.notes = append(g.notes, fmt.Sprintf("lines %d to %d are titles, headers or units", first, last))
	} else if first > 0 {
		g.notes = append(g.notes, fmt.Sprintf("line %d is a title or a header", first))
	}
	return g.first.number > 0
}

// summary matches the label of a row that a spreadsheet adds below the data.
var summary = regexp.MustCompile(`(?i)^((grand )?totals?|sum|summe|gesamt|mean|average):?$`)

// dropSummaries takes off the last rows if their labels say that they sum up the others.
func (g *grid) dropSummaries(tail []line) {
	isSummary := func(l line) bool {
		cell, _, more := cut(strings.TrimLeft(l.text, " "), g.delimiter)
		return more && len(cell) < 16 && summary.MatchString(unquoted(cell))
	}
	end := 0
	for k := len(tail) - 1; k >= 0 && !g.Square && tail[k].number > g.first.number && isSummary(tail[k]); k-- {
		end = tail[k].number
	}
	if end == 0 {
		return
	}
	for l := range g.rowLines() {
		if l.number < end && isSummary(l) {
			return // the word is a label like any other
		}
	}
	g.end, g.notes = end, append(g.notes, fmt.Sprintf("from line %d on, the rows are totals or means, not data", end))
}

// isTitle reports whether a line is a title, a header or a row of units.
func (g *grid) isTitle(l line) bool {
	var (
		length, numbers, ones, gaps int
		names, misplaced, remarks   int // words that are not remarks; those of them where rows have numbers; remarks
		first                       string
	)
	header, rows := len(g.header()), g.last
	for j, cell := range cells(l.text, g.delimiter) {
		if length++; j == 0 {
			first = cell
		}
		switch numeric := j < len(rows.numeric) && rows.numeric[j]; {
		case isNumber(cell):
			if numbers++; cell == "1" {
				ones++
			}
		case !isName(cell):
			if numeric && missing.MatchString(cell) {
				gaps++
			}
		case numeric:
			names++
			misplaced++
		case j > 0 && j < max(rows.width, header):
			remarks++
		default:
			names++
		}
	}
	if header == rows.width || header > rows.width && rows.width > 1 {
		switch {
		case header == rows.width && decimal.MatchString(l.text) && (header == 1 || numbers > 0 || misplaced == 0):
			return false // words around a decimal are a spoilt row
		case header == 1 && first == "-":
			return true // no unit
		case header == 1:
		case moment.MatchString(first) && length >= rows.width, misplaced == 0 && gaps > 0, rows.named && numbers > 0 && length == rows.width:
			return false
		case numbers == 0 && length > 1, numbers == ones && misplaced > 0 && !isNumber(first):
			return true // units, of which 1 is one
		}
	}
	if numbers == 0 {
		return names+remarks > 0
	}
	// A line with numbers is a title only if it starts with words and cannot be a row.
	fits := length == rows.width || length > rows.width && length <= header && misplaced == 0
	return names > 0 && !isNumber(first) && numbers <= names && !(fits && names == 1)
}
