//go:build !noasm

package isa

// Available returns the sets that this processor and build can run, slowest first.
// Go requires NEON of every arm64 processor.
func Available() []Set { return []Set{Portable, NEON} }
