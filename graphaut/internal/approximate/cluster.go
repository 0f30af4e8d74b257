package approximate

import (
	"context"
	"math"
)

// entry is the value of a pair.
type entry struct {
	value float64
	pair  int32
}

// class is the range [start, end) of a list of entries, whose values span [lo, hi].
type class struct {
	start, end int
	lo, hi     float64
}

// cluster reorders one or more entries into ascending classes, which end where
// the next value is more than gap above the last.
//
// It bisects the range of values, and leaves a part unsorted once that is no
// wider than the gap. So it takes few passes if there are few classes.
func cluster(ctx context.Context, entries []entry, gap float64) (classes []class, err error) {
	var divide func(c class)
	divide = func(c class) {
		if c.end-c.start > 1<<12 && err == nil {
			err = ctx.Err()
		}
		switch last := len(classes) - 1; {
		case err != nil:
		case c.hi-c.lo > gap:
			low, high := bisect(entries, c)
			divide(low)
			divide(high)
		case last >= 0 && c.lo-classes[last].hi <= gap:
			classes[last].end, classes[last].hi = c.end, c.hi
		default:
			classes = append(classes, c)
		}
	}
	divide(span(entries))
	return classes, err
}

func span(entries []entry) class {
	c := class{0, len(entries), entries[0].value, entries[0].value}
	for _, e := range entries {
		if e.value < c.lo {
			c.lo = e.value
		} else if e.value > c.hi {
			c.hi = e.value
		}
	}
	return c
}

// bisect parts a class of unequal values at the middle of their range.
func bisect(entries []entry, c class) (low, high class) {
	middle := min(c.lo+(c.hi-c.lo)/2, math.Nextafter(c.hi, c.lo))
	low, high = class{c.start, c.start, c.lo, c.lo}, class{c.end, c.end, c.hi, c.hi}
	for low.end < high.start {
		e := entries[low.end]
		if e.value <= middle {
			if low.end++; e.value > low.hi {
				low.hi = e.value
			}
			continue
		}
		if high.start--; e.value < high.lo {
			high.lo = e.value
		}
		entries[low.end], entries[high.start] = entries[high.start], e
	}
	return low, high
}

// widestGap returns the widest gap between the sorted values, or any that is above enough.
func widestGap(ctx context.Context, entries []entry, enough float64) (widest float64, err error) {
	var divide func(c class)
	divide = func(c class) {
		if c.end-c.start > 1<<12 && err == nil {
			err = ctx.Err()
		}
		if err == nil && widest <= enough && c.hi-c.lo > widest {
			low, high := bisect(entries, c)
			widest = max(widest, high.lo-low.hi)
			divide(high)
			divide(low)
		}
	}
	divide(span(entries))
	return widest, err
}
