package equitable

import (
	"cmp"
	"slices"
)

// Refine splits cells until the partition is equitable. After each splitter it
// hands step a digest of what happened. It gives up if step returns false, and
// reports whether it finished; if not, the caller must Undo.
func (p *Partition) Refine(step func(digest uint64) bool) bool {
	ok := true
	for single, other := 0, 0; single < len(p.singles) || other < len(p.others); {
		var c int32
		if single < len(p.singles) {
			c = p.singles[single]
			single++
		} else {
			c = p.others[other]
			other++
		}
		p.cells[c].queued = false
		if ok && !p.Discrete() {
			ok = step(p.splitBy(c))
		}
	}
	p.singles, p.others = p.singles[:0], p.others[:0]
	return ok
}

// splitBy splits every cell by its vertices' edges into the splitter.
func (p *Partition) splitBy(splitter int32) (digest uint64) {
	p.members = append(p.members[:0], p.Cell(splitter)...)
	for _, v := range p.members {
		arcs := p.graph.Arcs(v)
		p.Work += 1 + len(arcs)
		for _, a := range arcs {
			u, w := &p.vertices[a.To], p.weights[a.Color]
			if u.key == 0 {
				c := &p.cells[u.cell]
				if c.size == 1 {
					digest += w * scramble(uint64(u.cell)+1)
					continue
				}
				if c.touched == 0 {
					p.touched = append(p.touched, u.cell)
				}
				// The vertices that have a key gather at the end of their cell.
				c.touched++
				p.place(a.To, u.cell+c.size-c.touched)
			}
			u.key += w
		}
	}
	slices.Sort(p.touched)
	for _, c := range p.touched {
		digest = p.split(c, digest)
	}
	p.touched = p.touched[:0]
	return digest
}

type keyed struct {
	key    uint64
	vertex int32
}

// split cuts c where the keys differ, clears them, and folds the outcome into a
// digest. The vertices without a key stay in c, so they cost nothing.
func (p *Partition) split(c int32, digest uint64) uint64 {
	end := c + p.cells[c].size
	first, mark := end-p.cells[c].touched, p.Mark()
	p.cells[c].touched = 0
	p.sortByKey(first, end)
	for k := end - 1; k >= first; k-- {
		u := &p.vertices[p.Order[k]]
		if k == first || u.key != p.vertices[p.Order[k-1]].key {
			if digest = scramble(digest+u.key) + uint64(k); k > c {
				p.cut(c, k)
			}
		}
		u.key = 0
	}
	// Edges into the whole cell are known to be even, unless it is still in the
	// queue. So those into its largest part follow from the rest.
	skipped := c
	if !p.cells[c].queued {
		for _, part := range p.Since(mark) {
			if p.cells[part].size > p.cells[skipped].size {
				skipped = part
			}
		}
	}
	for _, part := range p.Since(mark) {
		if part != skipped {
			p.enqueue(part)
		}
	}
	if skipped != c {
		p.enqueue(c)
	}
	return digest
}

// sortByKey orders a range of positions. Most ranges have one or two keys.
func (p *Partition) sortByKey(lo, hi int32) {
	least, greatest := ^uint64(0), uint64(0)
	for _, v := range p.Order[lo:hi] {
		least, greatest = min(least, p.vertices[v].key), max(greatest, p.vertices[v].key)
	}
	if least == greatest {
		return
	}
	for k := lo; k < hi; k++ {
		if v := p.Order[k]; p.vertices[v].key == least {
			p.place(v, lo)
			lo++
		}
	}
	p.keyed = p.keyed[:0]
	for _, v := range p.Order[lo:hi] {
		p.keyed = append(p.keyed, keyed{p.vertices[v].key, v})
	}
	slices.SortFunc(p.keyed, func(a, b keyed) int { return cmp.Compare(a.key, b.key) })
	for k, e := range p.keyed {
		p.Order[lo+int32(k)], p.vertices[e.vertex].position = e.vertex, lo+int32(k)
	}
}
