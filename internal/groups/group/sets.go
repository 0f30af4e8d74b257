package group

// Sets is a union-find forest. An entry is an item's parent, or for a root the
// negated size of its set.
type Sets []int32

// NewSets returns n sets of one item each.
func NewSets(n int) Sets {
	s := make(Sets, n)
	for i := range s {
		s[i] = -1
	}
	return s
}

// Find returns the root of the set that holds i.
func (s Sets) Find(i int32) int32 {
	for s[i] >= 0 {
		if above := s[s[i]]; above >= 0 {
			s[i] = above
		}
		i = s[i]
	}
	return i
}

// Size returns the size of the set that holds i.
func (s Sets) Size(i int32) int { return int(-s[s.Find(i)]) }

// Join unites the sets of i and j. It returns the root of the union and the
// root that it absorbed. They are equal if i and j were in the same set.
func (s Sets) Join(i, j int32) (root, absorbed int32) {
	root, absorbed = s.Find(i), s.Find(j)
	if root == absorbed {
		return root, root
	}
	if s[root] > s[absorbed] {
		root, absorbed = absorbed, root
	}
	s[root] += s[absorbed]
	s[absorbed] = root
	return root, absorbed
}
