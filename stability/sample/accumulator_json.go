package sample

import (
	"cmp"

	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/encode"
)

type storedAccumulator struct {
	Count          int64
	Origin, Offset []float64
	Scatter        [][]float64
	Bound          float64
}

// MarshalJSON writes the whole state, so that a stream can go on in another process.
func (a Accumulator) MarshalJSON() ([]byte, error) {
	return encode.Marshal(storedAccumulator{a.count, a.origin, a.offset, encode.Rows(a.scatter), a.bound})
}

// UnmarshalJSON reads what MarshalJSON wrote. An empty object gives the zero Accumulator.
func (a *Accumulator) UnmarshalJSON(data []byte) error {
	var stored storedAccumulator
	if err := encode.Unmarshal(data, &stored); err != nil {
		return err
	}
	if stored.Count == 0 {
		*a = Accumulator{}
		return nil
	}
	n := len(stored.Origin)
	err := cmp.Or(check.AtLeast("the count", float64(stored.Count), 1), check.AtLeast("the bound", stored.Bound, 0),
		check.SameSize("the offset", len(stored.Offset), "the origin", n), check.SameSize("the scatter", len(stored.Scatter), "the origin", n))
	if err != nil {
		return encode.Invalid(err)
	}
	scatter, err := encode.Matrix("the scatter", stored.Scatter, n)
	if err == nil {
		*a = Accumulator{stored.Count, stored.Origin, stored.Offset, scatter, stored.Bound}
	}
	return err
}

// GobEncode gives gob the bytes of MarshalJSON.
func (a Accumulator) GobEncode() ([]byte, error) { return a.MarshalJSON() }

// GobDecode reads what GobEncode wrote.
func (a *Accumulator) GobDecode(data []byte) error { return a.UnmarshalJSON(data) }
