package table

import (
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// line is a line of a file that is neither empty nor a comment.
type line struct {
	number int
	text   string
	// gap is the number of a line of empty cells since the last one, or 0.
	gap int
	// comment is the last comment since the last one, without its mark.
	comment string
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
	if !strings.Contains(text, "#") {
		return text
	}
	quoted := false
	for at, c := range []byte(text) {
		quoted = quoted != (c == '"')
		if c == '#' && !quoted && startsComment(text[:at], text[at:]) {
			return text[:at]
		}
	}
	return text
}

// startsComment reports whether the # that starts rest opens a comment. That in Item #3 does not.
func startsComment(before, rest string) bool {
	if slices.ContainsFunc(spreadsheetErrors, func(mark string) bool { return strings.HasPrefix(rest, mark) }) {
		return false
	}
	trimmed := strings.TrimRight(before, " \t")
	last, _ := utf8.DecodeLastRuneInString(trimmed)
	return before == "" || trimmed != before && !(unicode.IsLetter(last) && len(rest) > 1 && isWhole(rest[1:2]))
}

var (
	openQuote    = regexp.MustCompile(`(^|[,;\t|]) *"([^"]|"")*$`)
	closingQuote = regexp.MustCompile(`^([^"]|"")*" *([,;\t|\n]|$)`)
)

// cutLine returns the first line of a block, which goes on past a line end within a quoted cell.
func cutLine(block string) (first, rest string) {
	const longest = 1 << 12 // bytes that a cell may go on for
	for end := 0; ; {
		length := strings.IndexByte(block[end:], '\n')
		if length < 0 {
			return block, ""
		}
		first, rest = block[:end+length], block[end+length+1:]
		if len(first) > 16*longest || strings.Count(first, `"`)%2 == 0 || !openQuote.MatchString(uncommented(first)) {
			return first, rest
		}
		closing := closingQuote.FindString(rest[:min(longest, len(rest))])
		if closing == "" {
			return first, rest
		}
		end = len(first) + len(closing)
	}
}

// lines yields the lines that hold more than delimiters, from the given number on.
func (t text) lines(from int) iter.Seq[line] {
	return func(yield func(line) bool) {
		var l line
		next := 1
		for _, block := range t {
			for block != "" {
				var raw string
				raw, block = cutLine(block)
				l.number, next = next, next+1+strings.Count(raw, "\n")
				switch l.text = uncommented(raw); {
				case strings.TrimLeft(l.text, " \t\f\v,;") != "":
					if l.number >= from && !yield(l) {
						return
					}
					l.gap, l.comment = 0, ""
				case strings.ContainsAny(l.text, ",;"):
					l.gap = l.number
				case l.text != raw:
					l.comment = strings.TrimLeft(raw, " \t#%!/")
				}
			}
		}
	}
}

// tail returns the last few lines, which are the likeliest to be data.
func (t text) tail() []line {
	var ring [8]line
	count := 0
	for l := range t.lines(0) {
		ring[count%len(ring)] = l
		count++
	}
	var lines []line
	for k := max(0, count-len(ring)); k < count; k++ {
		lines = append(lines, ring[k%len(ring)])
	}
	return lines
}
