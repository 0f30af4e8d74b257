// Package isa names the instruction sets that have kernels, and finds the best one present.
package isa

// Set is an instruction set.
type Set int

// Portable stands for the kernels written in Go, which the noasm tag selects.
const (
	Portable Set = iota
	NEON
	AVX2
	AVX512
)

func (s Set) String() string { return [...]string{"Portable", "NEON", "AVX2", "AVX512"}[s] }

// Active is the set whose kernels run. Only tests and the comparison program change it.
var Active = best()

func best() Set {
	sets := Available()
	return sets[len(sets)-1]
}
