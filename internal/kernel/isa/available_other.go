//go:build (!amd64 && !arm64) || noasm

package isa

// Available returns the sets that this processor and build can run, slowest first.
func Available() []Set { return []Set{Portable} }
