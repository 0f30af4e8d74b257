package graphaut

import (
	"github.com/commutant/commutant/internal/matrix/encode"
)

// MarshalJSON writes every field, and not the Group alone.
func (s Symmetry) MarshalJSON() ([]byte, error) { return encode.Marshal(s) }

// UnmarshalJSON reads what MarshalJSON wrote.
func (s *Symmetry) UnmarshalJSON(data []byte) error { return encode.Unmarshal(data, s) }

// GobEncode gives gob the bytes of MarshalJSON.
func (s Symmetry) GobEncode() ([]byte, error) { return s.MarshalJSON() }

// GobDecode reads what GobEncode wrote.
func (s *Symmetry) GobDecode(data []byte) error { return s.UnmarshalJSON(data) }

// MarshalJSON writes the Group and the Steps.
func (s Sequence) MarshalJSON() ([]byte, error) { return encode.Marshal(s) }

// UnmarshalJSON reads what MarshalJSON wrote.
func (s *Sequence) UnmarshalJSON(data []byte) error { return encode.Unmarshal(data, s) }

// GobEncode gives gob the bytes of MarshalJSON.
func (s Sequence) GobEncode() ([]byte, error) { return s.MarshalJSON() }

// GobDecode reads what GobEncode wrote.
func (s *Sequence) GobDecode(data []byte) error { return s.UnmarshalJSON(data) }

// MarshalJSON writes the fields, with an infinite Value as "+Inf".
func (s Step) MarshalJSON() ([]byte, error) { return encode.Marshal(s) }

// UnmarshalJSON reads what MarshalJSON wrote.
func (s *Step) UnmarshalJSON(data []byte) error { return encode.Unmarshal(data, s) }
