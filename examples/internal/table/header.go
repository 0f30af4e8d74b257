package table

import (
	"fmt"
	"slices"
)

// takeHeader makes a header of the first row, which has numbers in it.
func (g *grid) takeHeader() {
	g.notes = append(g.notes, fmt.Sprintf("line %d names the columns", g.first.number))
	g.titles = append(g.titles, g.split(g.first.text))
	for l := range g.text.lines(g.first.number + 1) {
		if g.first = l; !g.isTitle(l) {
			break
		}
		g.notes = append(g.notes, fmt.Sprintf("line %d is a header or units", l.number))
		g.titles = append(g.titles[:min(len(g.titles), keptTitles)], g.split(l.text))
	}
}

// firstRow returns the progression of the first row's cells in the columns that it is to include.
func (g *grid) firstRow(include func(j int) bool) (p progression) {
	for j, cell := range cells(g.first.text, g.delimiter) {
		if j >= g.left && j < g.right && include(j) {
			if p.add(cell); p.broken {
				break
			}
		}
	}
	return p
}

// dropNumberedHeader takes off a header of column numbers, as pandas writes it.
func (g *grid) dropNumberedHeader() error {
	if g.rows == 1 {
		return nil
	}
	var corner string
	length, width := 0, g.right-g.left
	for j, cell := range cells(g.first.text, g.delimiter) {
		if length++; j == g.left {
			corner = cell
		}
	}
	all, rest := g.firstRow(func(int) bool { return true }), g.firstRow(func(j int) bool { return j > g.left })
	named := isName(corner) && rest.counts()
	switch numbers := g.firstRow(func(j int) bool { return !g.isWords(j) }); {
	case g.titles == nil && length == g.right-1 && all.counts() && !g.isWords(g.right-1): // no corner
	case g.Header == No:
		return nil
	case g.Header == Yes, corner == "" && (rest.counts() || g.Labels == Yes),
		g.Square && g.rows == width+1 && all.counts(), g.Square && g.rows == width && named:
	case g.Square || g.titles != nil:
		return nil
	// Beside the name of a label, wavelengths or years may head the columns too.
	case named, numbers.counts() && numbers.length > 1, !numbers.broken && numbers.length > 3 && numbers.length < width:
		return g.first.errorf("it may name the columns or be data; say which with -header yes or -header no")
	default:
		return nil
	}
	g.takeHeader()
	return g.survey()
}

// headers returns the lines above the data that have a cell for each column,
// the likeliest names first. If corner is set, they may lack the first cell.
func (g *grid) headers(corner bool) (headers [][]string) {
	titles := g.titles
	if titles == nil {
		titles = [][]string{g.split(g.first.comment)} // as NumPy's savetxt writes a header
	}
	for _, cells := range titles {
		if corner && len(cells) == g.right-1 {
			cells = append([]string{""}, cells...)
		}
		// Where spaces part the cells, a line with more of them has names of several words, or is a title.
		if len(cells) == g.right || len(cells) > g.right && g.delimiter != ' ' {
			headers = append(headers, cells[g.left:g.right])
		}
	}
	distinct := func(cells []string) int {
		return len(slices.Compact(slices.Sorted(slices.Values(append([]string{""}, cells...)))))
	}
	slices.SortStableFunc(headers, func(a, b []string) int { return distinct(b) - distinct(a) })
	return headers
}
