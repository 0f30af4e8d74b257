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
	for _, m := range b.Members {
		for p, v := range m.Values {
			if v != 0 {
				starts[b.Pattern[m.Offset+p].Col+2]++
			}
		}
	}
	for j := 2; j < len(starts); j++ {
		starts[j] += starts[j-1]
	}
	terms := make([]Term, starts[b.N+1])
	for k, m := range b.Members {
		for p, v := range m.Values {
			if at := b.Pattern[m.Offset+p]; v != 0 {
				terms[starts[at.Col+1]] = Term{at.Row, int32(k), v}
				starts[at.Col+1]++
			}
		}
	}
	return Columns{starts, terms}
}
