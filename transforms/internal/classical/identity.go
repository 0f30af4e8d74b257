package classical

// Identity returns the basis of the coordinates themselves.
func Identity(int) Plan { return identity{} }

type identity struct{}

func (identity) Forward(dst, src []float64) { copy(dst, src) }

func (identity) Inverse(dst, src []float64) { copy(dst, src) }
