package stability

import (
	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/encode"
)

// MarshalJSON writes the fields, with an infinite Value as "+Inf".
func (b Bound) MarshalJSON() ([]byte, error) { return encode.Marshal(b) }

// UnmarshalJSON reads what MarshalJSON wrote.
func (b *Bound) UnmarshalJSON(data []byte) error { return encode.Unmarshal(data, b) }

// MarshalJSON writes the fields, with an infinite Separation as "+Inf".
func (b BlockBounds) MarshalJSON() ([]byte, error) { return encode.Marshal(b) }

// UnmarshalJSON reads what MarshalJSON wrote.
func (b *BlockBounds) UnmarshalJSON(data []byte) error { return encode.Unmarshal(data, b) }

// MarshalJSON writes the fields, with an infinite one as "+Inf".
func (t Threshold) MarshalJSON() ([]byte, error) { return encode.Marshal(t) }

// UnmarshalJSON reads what MarshalJSON wrote.
func (t *Threshold) UnmarshalJSON(data []byte) error { return encode.Unmarshal(data, t) }

type storedInterval struct {
	Generator struct{ Rows [][]float64 }
	Angle     float64
}

// MarshalJSON writes the Angle, and the rows of the Generator.
func (i Interval) MarshalJSON() ([]byte, error) {
	stored := storedInterval{Angle: i.Angle}
	if !check.IsNil(i.Generator) {
		generator, err := check.Matrix("the generator", i.Generator)
		if err != nil {
			return nil, err
		}
		stored.Generator.Rows = encode.Rows(generator)
	}
	return encode.Marshal(stored)
}

// UnmarshalJSON reads what MarshalJSON wrote. The Generator is then a *mat.Dense.
func (i *Interval) UnmarshalJSON(data []byte) error {
	stored := storedInterval{Angle: i.Angle}
	if err := encode.Unmarshal(data, &stored); err != nil {
		return err
	}
	if rows := stored.Generator.Rows; len(rows) > 0 {
		generator, err := encode.Matrix("the generator", rows, len(rows))
		if err != nil {
			return err
		}
		i.Generator = generator.Dense()
	}
	i.Angle = stored.Angle
	return nil
}
