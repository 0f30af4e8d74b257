package graphaut

import "fmt"

// String returns the order of the group, and says if it may not be the whole symmetry.
func (s Symmetry) String() string {
	switch {
	case s.Group == nil:
		return "no group"
	case s.Complete:
		return fmt.Sprintf("order %v", s.Order())
	case s.Ambiguous:
		return fmt.Sprintf("order %v, ambiguous at this tolerance", s.Order())
	}
	return fmt.Sprintf("order at least %v", s.Order())
}

// String returns the order of the group that the steps found.
func (s Sequence) String() string {
	if s.Group == nil {
		return "no group"
	}
	return fmt.Sprintf("order %v after %d steps", s.Order(), len(s.Steps))
}
