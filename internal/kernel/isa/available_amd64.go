//go:build !noasm

package isa

import "golang.org/x/sys/cpu"

// Available returns the sets that this processor and build can run, slowest first.
func Available() []Set {
	switch {
	case !cpu.X86.HasAVX2 || !cpu.X86.HasFMA:
		return []Set{Portable}
	case !cpu.X86.HasAVX512F || !cpu.X86.HasAVX512DQ || !cpu.X86.HasBMI2:
		return []Set{Portable, AVX2}
	}
	return []Set{Portable, AVX2, AVX512}
}
