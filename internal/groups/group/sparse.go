package group

import (
	"cmp"
	"slices"
)

// Sparse is a permutation that lists only the points that it moves, ascending.
type Sparse []Move

// Move is a point with its image.
type Move struct{ From, To int32 }

// NewSparse sorts the moves of a permutation in place.
func NewSparse(moves []Move) Sparse {
	slices.SortFunc(moves, func(a, b Move) int { return cmp.Compare(a.From, b.From) })
	return moves
}

// Sparse returns the moves of p.
func (p Perm) Sparse() Sparse {
	count := 0
	for i, j := range p {
		if int32(i) != j {
			count++
		}
	}
	s := make(Sparse, 0, count)
	for i, j := range p {
		if int32(i) != j {
			s = append(s, Move{int32(i), j})
		}
	}
	return s
}

// Dense returns s as a permutation of n points.
func (s Sparse) Dense(n int) Perm {
	p := Identity(n)
	for _, m := range s {
		p[m.From] = m.To
	}
	return p
}

func (s Sparse) index(point int32) (int, bool) {
	return slices.BinarySearchFunc(s, point, func(m Move, x int32) int { return cmp.Compare(m.From, x) })
}

// Moves reports whether s moves a point.
func (s Sparse) Moves(point int32) bool {
	_, ok := s.index(point)
	return ok
}

// Cycles returns the cycles of s. Each starts at its least point, and those ascend.
func (s Sparse) Cycles() (cycles [][]int) {
	seen := make([]bool, len(s))
	for first := range s {
		var cycle []int
		for k := first; !seen[k]; k, _ = s.index(s[k].To) {
			cycle, seen[k] = append(cycle, int(s[k].From)), true
		}
		if cycle != nil {
			cycles = append(cycles, cycle)
		}
	}
	return cycles
}

func sparseAll(perms []Perm) []Sparse {
	list := make([]Sparse, len(perms))
	for k, p := range perms {
		list[k] = p.Sparse()
	}
	return list
}

func denseAll(n int, list []Sparse) []Perm {
	perms := make([]Perm, len(list))
	for k, s := range list {
		perms[k] = s.Dense(n)
	}
	return perms
}
