package equitable

import (
	"cmp"
	"slices"
)

type keyed struct {
	key    uint64
	vertex int32
}

// sortByKey orders a range of positions, and reports whether their keys differ.
// Most ranges have one key, or small counts.
func (p *Partition) sortByKey(lo, hi int32) (differ bool) {
	least, greatest := ^uint64(0), uint64(0)
	for _, v := range p.Order[lo:hi] {
		least, greatest = min(least, p.keys[v]), max(greatest, p.keys[v])
	}
	if least == greatest {
		return false
	}
	if greatest-least < uint64(hi-lo)+32 {
		p.sortByCounting(lo, hi, least, int(greatest-least)+1)
		return true
	}
	for k := lo; k < hi; k++ {
		if v := p.Order[k]; p.keys[v] == least {
			p.place(v, lo)
			lo++
		}
	}
	p.keyed = p.keyed[:0]
	for _, v := range p.Order[lo:hi] {
		p.keyed = append(p.keyed, keyed{p.keys[v], v})
	}
	slices.SortFunc(p.keyed, func(a, b keyed) int { return cmp.Compare(a.key, b.key) })
	for k, e := range p.keyed {
		p.Order[lo+int32(k)], p.vertices[e.vertex].position = e.vertex, lo+int32(k)
	}
	return true
}

// sortByCounting orders a range whose keys are among a few values from least on.
func (p *Partition) sortByCounting(lo, hi int32, least uint64, values int) {
	p.members = append(p.members[:0], p.Order[lo:hi]...)
	p.starts = slices.Grow(p.starts[:0], values)[:values]
	starts := p.starts
	clear(starts)
	for _, v := range p.members {
		starts[p.keys[v]-least]++
	}
	for k, count := range starts {
		starts[k], lo = lo, lo+count
	}
	for _, v := range p.members {
		next := &starts[p.keys[v]-least]
		p.Order[*next], p.vertices[v].position = v, *next
		*next++
	}
}
