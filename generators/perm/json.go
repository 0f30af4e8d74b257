package perm

import (
	"github.com/commutant/commutant/internal/matrix/encode"
)

type storedGroup struct {
	Degree     int
	Generators []Perm
}

// MarshalJSON writes the Degree and the Generators. A struct that embeds a Group
// inherits this method, and loses its other fields to it; name the field instead.
func (g Group) MarshalJSON() ([]byte, error) {
	return encode.Marshal(storedGroup{g.Degree(), g.Generators()})
}

// UnmarshalJSON sets g, which must not be in use, to the [NewGroup] of what
// MarshalJSON wrote. An empty object gives the zero Group.
func (g *Group) UnmarshalJSON(data []byte) error {
	var stored storedGroup
	if err := encode.Unmarshal(data, &stored); err != nil {
		return err
	}
	if stored.Degree == 0 && len(stored.Generators) == 0 {
		*g = Group{}
		return nil
	}
	read, err := NewGroup(stored.Degree, stored.Generators...)
	if err != nil {
		return encode.Invalid(err)
	}
	*g = *read
	return nil
}

// GobEncode gives gob the bytes of MarshalJSON.
func (g Group) GobEncode() ([]byte, error) { return g.MarshalJSON() }

// GobDecode reads what GobEncode wrote.
func (g *Group) GobDecode(data []byte) error { return g.UnmarshalJSON(data) }
