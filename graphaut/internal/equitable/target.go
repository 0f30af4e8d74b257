package equitable

import "slices"

// Target returns the cell to branch on, in an equitable partition that is not
// discrete: the largest in the component that was split last. The marks are those
// at which each refinement so far began.
//
// Two cells are linked unless all edges between them exist and have one colour,
// or none exists. Choices in different components do not affect each other, so
// finishing one component first keeps their failures from multiplying. Within
// it, a large cell holds vertices in general position, which split the most.
func (p *Partition) Target(marks []int) int32 {
	best := p.inProgress(marks)
	component := []int32{best}
	p.cells[best].queued = true
	for k := 0; k < len(component); k++ {
		c := component[k]
		if size := p.cells[c].size; size > p.cells[best].size || size == p.cells[best].size && c < best {
			best = c
		}
		component = p.appendLinked(component, c)
	}
	for _, c := range component {
		p.cells[c].queued = false
	}
	return best
}

// inProgress returns the smallest cell that can be split, among the parts of the
// latest refinement that left any. The larger parts include what lies in other components.
func (p *Partition) inProgress(marks []int) int32 {
	best, end := int32(-1), p.Mark()
	for _, mark := range slices.Backward(marks) {
		for _, part := range p.trail[mark:end] {
			for _, c := range [2]int32{part, p.CellOf(p.Order[part-1])} {
				if size := p.cells[c].size; size > 1 && (best < 0 || size < p.cells[best].size) {
					best = c
				}
			}
		}
		if p.Work += end - mark; best >= 0 {
			return best
		}
		end = mark
	}
	return 0
}

// appendLinked appends the cells that are linked to c and not yet queued. One
// vertex speaks for c, since the partition is equitable.
func (p *Partition) appendLinked(component []int32, c int32) []int32 {
	arcs := p.graph.Arcs(p.Order[c])
	p.Work += 1 + len(arcs)
	// The key of a cell's first vertex holds the colour of the first edge into the cell.
	for _, a := range arcs {
		d := p.CellOf(a.To)
		first := &p.vertices[p.Order[d]]
		if first.key == 0 {
			first.key = uint64(a.Color)
		}
		if first.key == uint64(a.Color) {
			p.cells[d].touched++
		}
	}
	for _, a := range arcs {
		d := p.CellOf(a.To)
		target := &p.cells[d]
		if target.touched > 0 && target.touched < target.size && !target.queued {
			target.queued, component = true, append(component, d)
		}
		target.touched, p.vertices[p.Order[d]].key = 0, 0
	}
	return component
}
