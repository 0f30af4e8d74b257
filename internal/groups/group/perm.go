package group

import (
	"fmt"

	"github.com/commutant/commutant/internal/matrix/check"
)

// Perm takes i to p[i].
type Perm []int32

// Identity returns the permutation that fixes n points.
func Identity(n int) Perm {
	p := make(Perm, n)
	for i := range p {
		p[i] = int32(i)
	}
	return p
}

// Checked returns a copy of a user's permutation of n points.
func Checked(name string, p []int, n int) (Perm, error) {
	if len(p) != n {
		return nil, fmt.Errorf("%w: %s has %d points, not %d", check.ErrShape, name, len(p), n)
	}
	q, taken := make(Perm, n), make([]bool, n)
	for i, j := range p {
		if j < 0 || j >= n || taken[j] {
			return nil, fmt.Errorf("%w: entry %d of %s is %d; a permutation holds each of 0 to %d once", check.ErrArgument, i, name, j, n-1)
		}
		q[i], taken[j] = int32(j), true
	}
	return q, nil
}

// CheckedAll is Checked for a list, whose members errors call kind k.
func CheckedAll[P ~[]int](kind string, list []P, n int) ([]Perm, error) {
	if err := check.Length(n); err != nil {
		return nil, err
	}
	if err := check.Entries("the list of permutations", max(len(list), 1), n); err != nil {
		return nil, err
	}
	copies := make([]Perm, len(list))
	for k, p := range list {
		var err error
		if copies[k], err = Checked(fmt.Sprintf("%s %d", kind, k), p, n); err != nil {
			return nil, err
		}
	}
	return copies, nil
}

// Ints returns a copy in the users' form.
func (p Perm) Ints() []int {
	q := make([]int, len(p))
	for i, j := range p {
		q[i] = int(j)
	}
	return q
}

// Inverse returns the permutation that undoes p.
func (p Perm) Inverse() Perm {
	q := make(Perm, len(p))
	for i, j := range p {
		q[j] = int32(i)
	}
	return q
}

// Append replaces p by p followed by q.
func (p Perm) Append(q Perm) {
	for i, j := range p {
		p[i] = q[j]
	}
}

// FirstMoved returns the least point that p moves, or −1 for the identity.
func (p Perm) FirstMoved() int32 {
	for i, j := range p {
		if int32(i) != j {
			return int32(i)
		}
	}
	return -1
}

// cycleLengths returns the lengths of the cycles that move points.
func (p Perm) cycleLengths() (lengths []int) {
	seen := make([]bool, len(p))
	for i := range p {
		length := 0
		for j := int32(i); !seen[j]; j = p[j] {
			seen[j] = true
			length++
		}
		if length > 1 {
			lengths = append(lengths, length)
		}
	}
	return lengths
}

func (p Perm) odd() bool {
	swaps := 0
	for _, length := range p.cycleLengths() {
		swaps += length - 1
	}
	return swaps%2 == 1
}
