package perm

import (
	"fmt"
	"iter"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/commutant/commutant/internal/groups/group"
	"github.com/commutant/commutant/internal/matrix/check"
)

// Group is a group of permutations. It never changes, and is safe for concurrent use.
//
// It stores only the points that each generator moves. So a group from graphaut
// may have tens of thousands of generators on as many points: Order, Orbits,
// Contains, Random, All and MarshalJSON then work in memory that follows the
// degree and those moves. Only [Group.Generators] writes them out in full.
type Group group.Group

// NewGroup returns the group that some permutations of n points generate. With
// none it is the trivial group.
//
// The first call that needs the order or an element builds a stabiliser chain
// by the deterministic Schreier-Sims method. That takes time near n² if fixing
// a few points fixes all, and up to n⁵ otherwise. Symmetric and alternating
// groups are recognised, with proof, and need no chain.
func NewGroup(n int, generators ...Perm) (*Group, error) {
	checked, err := group.CheckedAll("generator", generators, n)
	if err != nil {
		return nil, err
	}
	return (*Group)(group.New(n, moving(checked...))), nil
}

func moving(perms ...group.Perm) []group.Perm {
	return slices.DeleteFunc(perms, func(p group.Perm) bool { return p.FirstMoved() < 0 })
}

// inner takes a nil or zero Group as the trivial group on no points.
func (g *Group) inner() *group.Group {
	if g == nil || (*group.Group)(g).Degree() == 0 {
		return group.New(0, nil)
	}
	return (*group.Group)(g)
}

// Degree returns the number of points. It is 0 for a nil or zero Group.
func (g *Group) Degree() int { return g.inner().Degree() }

// Generators returns a copy of the generators. The identity is never among them.
//
// Each has Degree entries. If that makes more than pencil.MaxSize² in all, it
// panics with a pencil.ErrTooLarge before it allocates them. Only graphaut
// returns such a group, and only on more than pencil.MaxSize points: a tree of
// 100,000 vertices can need 30,000 generators. [Group.GeneratorCycles] has no limit.
func (g *Group) Generators() []Perm {
	n, sparse := g.Degree(), g.inner().Sparse()
	if g.inner().Many() != nil {
		if err := check.Entries("the list of generators", len(sparse), n); err != nil {
			panic(fmt.Errorf("perm: %w; use GeneratorCycles", err))
		}
	}
	generators := make([]Perm, len(sparse))
	for k, s := range sparse {
		generators[k] = s.Dense(n).Ints()
	}
	return generators
}

// GeneratorCycles returns the [Perm.Cycles] of each of the [Group.Generators].
// Its cost follows the number of points that they move, and not the degree.
func (g *Group) GeneratorCycles() [][][]int {
	generators := make([][][]int, len(g.inner().Sparse()))
	for k, s := range g.inner().Sparse() {
		generators[k] = s.Cycles()
	}
	return generators
}

// Order returns the exact number of elements.
func (g *Group) Order() *big.Int { return g.inner().Order() }

// Contains reports whether p is an element. A slice that is no permutation of
// the group's points is not.
func (g *Group) Contains(p Perm) bool {
	checked, err := group.Checked("", p, g.Degree())
	return err == nil && g.inner().Numbering().Contains(checked)
}

// Orbits returns the sets of points that the group mixes, fixed points
// included. Each ascends, and so do their least points.
func (g *Group) Orbits() [][]int { return g.inner().Orbits() }

// Random returns an element drawn with exactly equal probabilities. A nil
// source stands for a new one with a fixed seed, and so always gives the same element.
func (g *Group) Random(source rand.Source) Perm {
	if check.IsNil(source) {
		source = rand.NewPCG(1, 2)
	}
	random, numbering := rand.New(source), g.inner().Numbering()
	digits := slices.Clone(numbering.Radices())
	for k, radix := range digits {
		digits[k] = random.IntN(radix)
	}
	return numbering.Element(digits).Ints()
}

// All yields each element once, the identity first, in the same order on every
// run. It makes them one at a time, so a loop over a huge group may stop early.
func (g *Group) All() iter.Seq[Perm] {
	return func(yield func(Perm) bool) {
		numbering := g.inner().Numbering()
		radices := numbering.Radices()
		digits := make([]int, len(radices))
		for yield(numbering.Element(digits).Ints()) {
			k := len(digits) - 1
			for ; k >= 0 && digits[k] == radices[k]-1; k-- {
				digits[k] = 0
			}
			if k < 0 {
				return
			}
			digits[k]++
		}
	}
}
