package table

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// content says what the cells of a column hold.
type content uint8

const (
	hasText content = 1 << iota // any cell that is not empty
	hasNumber
	hasLabel
)

// shape is what a pass over the rows finds.
type shape struct {
	rows int
	// left and right bound the columns, less the margins that are empty in all rows.
	left, right int
	shortest    int // the fewest cells in a row
	contents    []content
	gap         int // the first line of empty cells among the rows, or 0
}

// isWords reports whether a column holds words, dates or times, and no number.
// One row alone does not show that, except in its first cell.
func (g *grid) isWords(j int) bool {
	return g.contents[j]&(hasNumber|hasLabel) == hasLabel && (g.rows > 1 || g.titles != nil || j == g.left)
}

// survey finds the shape of the rows.
func (g *grid) survey() error {
	s := shape{shortest: MaxCells, contents: make([]content, g.length(g.first))}
	for l := range g.rowLines() {
		length := 0
		for j, cell := range cells(l.text, g.delimiter) {
			if length++; j == MaxCells {
				return errTooMany
			} else if j == len(s.contents) {
				s.contents = append(s.contents, 0)
			}
			switch c := &s.contents[j]; {
			case cell == "" || *c&hasNumber != 0:
			case isNumber(cell):
				*c |= hasText | hasNumber
			case *c&hasLabel == 0 && isLabel(cell):
				*c |= hasText | hasLabel
			default:
				*c |= hasText
			}
		}
		if s.rows > 0 && s.gap == 0 {
			s.gap = l.gap
		}
		s.rows, s.shortest = s.rows+1, min(s.shortest, length)
	}
	s.left = len(s.contents)
	for j, c := range s.contents {
		if c != 0 {
			s.left, s.right = min(s.left, j), j+1
		}
	}
	if s.right == 0 {
		return errNoNumber
	}
	// An empty column that the header names is missing data, not a margin.
	header := g.header()
	if named := slices.DeleteFunc(slices.Clone(header), func(cell string) bool { return cell == "" }); len(named) > s.right-s.left && len(header) == len(s.contents) {
		s.left, s.right = min(s.left, slices.Index(header, named[0])), max(s.right, len(header))
		for s.contents[s.right-1] == 0 && header[s.right-1] == "" {
			s.right--
		}
	}
	g.shape = s
	return nil
}

// align makes sure that the rows are equally long, but for remarks at their ends.
func (g *grid) align() error {
	// The delimiters in a last column of remarks part nothing, if that column is not to be read.
	if width := len(g.header()); g.Column != "" && width > g.left+1 && width < g.right && g.isWords(width-1) && g.shortest < g.right {
		g.right = width
	}
	needed := g.right
	for needed > g.left+1 && g.isWords(needed-1) {
		needed--
	}
	if g.shortest >= needed {
		return nil
	}
	var short, long line
	var fewer, more int
	for l := range g.rowLines() {
		if length := g.length(l); length < needed && short.number == 0 {
			short, fewer = l, length
		} else if length >= needed && long.number == 0 {
			long, more = l, length
		}
	}
	return short.errorf("it has %d cells, but line %d has %d", fewer, long.number, more)
}

// indexName matches the names that programs and people give to a column of row numbers.
var indexName = regexp.MustCompile(`(?i)^(id|index|idx|row|rownames|no\.?|nr\.?|#|unnamed: 0)$`)

// firstColumn reports whether the first column holds row names or row numbers,
// and whether the header then lacks a cell above it.
func (g *grid) firstColumn() (labels, noCorner bool, err error) {
	header, width := g.header(), g.right-g.left
	if g.Labels == No || width == 1 {
		return false, false, nil
	}
	var column progression
	whole := true
	for l := range g.rowLines() {
		for j, cell := range cells(l.text, g.delimiter) {
			if j == g.left {
				column.add(cell)
				whole = whole && isWhole(cell)
				break
			}
		}
		if !whole {
			break
		}
	}
	// pandas leaves the corner above the labels empty, and R leaves it out. So may a remark of two words seem to.
	noCorner = len(header) == g.right-1 && g.shortest >= g.right && (whole || !g.isWords(g.right-1))
	hasCorner := len(header) >= g.right
	_, numbered := strconv.Atoi(g.Column)
	switch {
	case g.Labels == Yes, g.isWords(g.left), hasCorner && header[g.left] == "":
		return true, noCorner, nil
	case g.Square:
		return width == g.rows+1 && (noCorner && whole || column.counts()), noCorner, nil
	case column.counts() && (noCorner || hasCorner && indexName.MatchString(header[g.left]) && (g.rows > 2 || g.KeepLabels)):
		return true, noCorner, nil
	case !noCorner && g.Column != "" && numbered != nil: // a name is the same column either way
	case !noCorner && slices.ContainsFunc(g.LabelColumns, func(key string) bool {
		return key == "1" || hasCorner && strings.EqualFold(key, header[g.left])
	}):
		return true, false, nil
	case noCorner && whole, column.counts() && g.rows > 2:
		return false, false, g.first.errorf("the first column looks like an index, but may be data; say whether it labels the rows with -labels yes or -labels no")
	}
	return false, false, nil
}
