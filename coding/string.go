package coding

import "fmt"

// String returns the water level, the distortion and the bits.
func (a Allocation) String() string {
	return fmt.Sprintf("water level %.4g, distortion %.4g per sample, bits %.3g", a.Level, a.Distortion, a.Bits)
}

// String returns the fixed sectors and what they cost.
func (s Selection) String() string {
	kind := "greedy"
	if s.Optimal {
		kind = "optimal"
	}
	return fmt.Sprintf("fixed sectors %v (%s): excess rate %.4g nats per vector, objective %.4g", s.Fixed, kind, s.ExcessRate, s.Objective)
}
