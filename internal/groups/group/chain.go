package group

import "slices"

// chain is a stabiliser chain. Tree k is the orbit of its root under the
// elements that fix the roots before it.
type chain struct {
	n     int
	trees []*Tree
}

func (c *chain) Radices() []int {
	radices := make([]int, len(c.trees))
	for k, t := range c.trees {
		radices[k] = len(t.Orbit)
	}
	return radices
}

// Element returns the one element that sifts through the orbit points that the digits name.
func (c *chain) Element(digits []int) Perm {
	p := Identity(c.n)
	for k, t := range c.trees {
		t.unwind(p, t.Orbit[digits[k]])
	}
	return p.Inverse()
}

func (c *chain) Contains(p Perm) bool { return c.sift(slices.Clone(p), 0) }

// sift divides p by words of the trees from the given level on, as far as they
// reach, and reports whether the identity is left.
func (c *chain) sift(p Perm, level int) bool {
	for _, t := range c.trees[level:] {
		if x := p[t.Orbit[0]]; x != t.Orbit[0] {
			if !t.has(x) {
				return false
			}
			t.unwind(p, x)
		}
	}
	return p.FirstMoved() < 0
}

// schreierSims builds the chain by the deterministic, incremental method: every
// Schreier generator of a level is made a member of the level below.
func schreierSims(n int, generators []Perm) *chain {
	c := &chain{n: n}
	var own [][]Perm // the generators of each level
	var include func(p Perm, level int)
	include = func(p Perm, level int) {
		if c.sift(p, level) {
			return
		}
		if level == len(c.trees) {
			c.trees, own = append(c.trees, NewTree(p.FirstMoved())), append(own, nil)
		}
		t := c.trees[level]
		settled := len(t.Orbit)
		if !t.add(NewLabel(p)) {
			settled = 0
		}
		own[level] = append(own[level], p)
		for k, x := range t.Orbit {
			fresh := own[level]
			if k < settled {
				fresh = fresh[len(fresh)-1:]
			}
			for _, g := range fresh {
				// An edge of the tree gives the identity.
				if y := g[x]; y == t.Orbit[0] || &t.labels[t.nodes[y].label].Forward[0] != &g[0] {
					include(t.Schreier(x, g), level+1)
				}
			}
		}
	}
	for _, g := range generators {
		include(slices.Clone(g), 0)
	}
	return c
}
