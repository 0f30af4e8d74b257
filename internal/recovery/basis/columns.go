package basis

// Term is a nonzero entry of a member, in some column.
type Term struct {
	Row, Member int32
	Value       float64
}

// Columns holds the entries of all members, column by column.
type Columns struct {
	starts []int32
	terms  []Term
}

// Column returns the entries in column j.
func (c *Columns) Column(j int) []Term { return c.terms[c.starts[j]:c.starts[j+1]] }

// Columns returns the entries of the members.
func (b *Basis) Columns() Columns {
	starts := make([]int32, b.N+2)
	for k := range b.members {
		pattern, values := b.Member(k)
		for p, v := range values {
			if v != 0 {
				starts[pattern[p].Col+2]++
			}
		}
	}
	for j := 2; j < len(starts); j++ {
		starts[j] += starts[j-1]
	}
	terms := make([]Term, starts[b.N+1])
	for k := range b.members {
		pattern, values := b.Member(k)
		for p, v := range values {
			if at := pattern[p]; v != 0 {
				terms[starts[at.Col+1]] = Term{at.Row, int32(k), v}
				starts[at.Col+1]++
			}
		}
	}
	return Columns{starts, terms}
}
