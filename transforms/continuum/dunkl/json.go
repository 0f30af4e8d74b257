package dunkl

import (
	"github.com/commutant/commutant/internal/matrix/encode"
)

// MarshalJSON writes the fields, with an infinite Gap as "+Inf".
func (e Estimate) MarshalJSON() ([]byte, error) { return encode.Marshal(e) }

// UnmarshalJSON reads what MarshalJSON wrote.
func (e *Estimate) UnmarshalJSON(data []byte) error { return encode.Unmarshal(data, e) }
