package spectrum

import (
	"github.com/commutant/commutant/internal/matrix/encode"
)

// MarshalJSON writes the fields, with an infinite Gap as "+Inf". A struct that
// embeds a Diagnosis inherits this method, and loses its other fields to it; name the field instead.
func (d Diagnosis) MarshalJSON() ([]byte, error) { return encode.Marshal(d) }

// UnmarshalJSON reads what MarshalJSON wrote.
func (d *Diagnosis) UnmarshalJSON(data []byte) error { return encode.Unmarshal(data, d) }
