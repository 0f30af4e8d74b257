package transforms

import (
	"github.com/commutant/commutant/internal/matrix/encode"
)

// MarshalJSON writes the fields, with an infinite Gap as "+Inf".
func (d Diagnosis) MarshalJSON() ([]byte, error) { return encode.Marshal(d) }

// UnmarshalJSON reads what MarshalJSON wrote.
func (d *Diagnosis) UnmarshalJSON(data []byte) error { return encode.Unmarshal(data, d) }

// MarshalJSON writes the fields, with an infinite Lead as "+Inf".
func (r Report) MarshalJSON() ([]byte, error) { return encode.Marshal(r) }

// UnmarshalJSON reads what MarshalJSON wrote.
func (r *Report) UnmarshalJSON(data []byte) error { return encode.Unmarshal(data, r) }

// MarshalJSON writes the fields, with an infinite StdErr as "+Inf".
func (c Candidate) MarshalJSON() ([]byte, error) { return encode.Marshal(c) }

// UnmarshalJSON reads what MarshalJSON wrote.
func (c *Candidate) UnmarshalJSON(data []byte) error { return encode.Unmarshal(data, c) }
