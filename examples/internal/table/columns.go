package table

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// role is what becomes of a column.
type role uint8

const (
	data role = iota
	label
	unread
)

// columns are those of a file, and the user's choice among them.
type columns struct {
	roles []role
	// headers are the lines that have a cell for each column. The first holds the names; others may hold units.
	headers [][]string
}

func (c columns) name(j int) string {
	if len(c.headers) == 0 {
		return ""
	}
	return c.headers[0][j]
}

// describe names a column for the user.
func (c columns) describe(j int) string {
	if c.name(j) == "" {
		return fmt.Sprintf("column %d", j+1)
	}
	return fmt.Sprintf("column %d (%.40q)", j+1, c.name(j))
}

// find returns the column of a name, or of a number that counts from 1 after the skipped columns.
func (c columns) find(key string, skipped int) (int, error) {
	if k, err := strconv.Atoi(key); err == nil {
		if k < 1 || k > len(c.roles)-skipped {
			return 0, fmt.Errorf("there is no column %d: %sthe file has %d", k, strings.Repeat("without row labels, ", skipped), len(c.roles)-skipped)
		}
		return k - 1 + skipped, nil
	}
	if len(c.headers) == 0 {
		return 0, fmt.Errorf("there is no column %q, since no header has a name for each of the %d columns; give its number", key, len(c.roles))
	}
	for _, same := range []func(a, b string) bool{func(a, b string) bool { return a == b }, strings.EqualFold} {
		matches := func(name string) bool { return same(name, strings.TrimSpace(key)) }
		for _, header := range c.headers {
			if j := slices.IndexFunc(header, matches); j >= 0 && slices.ContainsFunc(header[j+1:], matches) {
				return 0, fmt.Errorf("several columns are named %q; give a number", key)
			} else if j >= 0 {
				return j, nil
			}
		}
	}
	const shown = 12
	names := fmt.Sprintf("%.40q", c.headers[0][:min(shown, len(c.roles))])
	if len(c.roles) > shown {
		names += " and more"
	}
	return 0, fmt.Errorf("there is no column %q; there are %s", key, names)
}

// choose gives the columns the roles that the user asks for, and returns a note on the outcome.
// The first skipped columns hold row names.
func (c columns) choose(hints Hints, skipped int) (notes []string, err error) {
	for _, key := range hints.LabelColumns {
		j, err := c.find(key, 0)
		if err != nil {
			return nil, fmt.Errorf("-labels takes yes, no or columns: %w", err)
		}
		c.roles[j] = label
	}
	if hints.Column != "" {
		picked, err := c.find(hints.Column, skipped)
		if err != nil {
			return nil, err
		}
		for j := range c.roles {
			c.roles[j] = unread
		}
		c.roles[picked] = data
	}
	var labels []string
	for j, r := range c.roles {
		if r == label {
			labels = append(labels, c.describe(j))
		}
	}
	const shown = 6
	if len(labels) > shown {
		labels = append(labels[:shown], fmt.Sprintf("%d more", len(labels)-shown))
	}
	if labels != nil {
		notes = append(notes, "labels, not data: "+strings.Join(labels, ", "))
	}
	if c.count() == 1 && (len(c.roles) > 1 || hints.Column != "") {
		notes = append(notes, "the numbers are from the file's "+c.describe(slices.Index(c.roles, data)))
	}
	return notes, nil
}

// count returns the number of columns of data.
func (c columns) count() (n int) {
	for _, r := range c.roles {
		if r == data {
			n++
		}
	}
	return n
}

// table returns a table of zeros for the columns of data, with empty labels if it is to keep them.
func (c columns) table(rows int, keepLabels bool) (Table, error) {
	t, err := newTable(rows, c.count())
	if err != nil {
		return t, err
	}
	for j, r := range c.roles {
		switch {
		case r == data && len(c.headers) > 0:
			t.Names = append(t.Names, strings.Clone(c.name(j)))
		case r == label && keepLabels:
			if t.Cols+len(t.Labels) >= MaxCells/rows {
				return Table{}, errTooMany
			}
			t.Labels = append(t.Labels, Label{strings.Clone(c.name(j)), make([]string, rows)})
		}
	}
	return t, nil
}
