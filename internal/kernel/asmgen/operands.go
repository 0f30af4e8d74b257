package main

import (
	"fmt"
	"math"
)

// The helpers here take operands as text, so that one may lie in memory.

// constant defines name as a vector whose lanes hold the values in turn.
func (f *file) constant(name string, values ...float64) {
	f.line("")
	for i := range 8 {
		f.line("DATA %s<>+%d(SB)/8, $%#x", name, 8*i, math.Float64bits(values[i%len(values)]))
	}
	f.line("GLOBL %s<>(SB), RODATA|NOPTR, $64", name)
}

// at returns the address that is offset bytes past a register's.
func at(offset int, base string) string { return fmt.Sprintf("%d(%s)", offset, base) }

// with writes an instruction whose first operand may lie in memory.
func (x x86) with(name, a string, b, dst int) { x.op("%s %s, %s, %s", name, a, x.reg(b), x.reg(dst)) }

// The predicates of VCMPPD.
const (
	less    = 0x11
	atMost  = 0x12
	atLeast = 0x1d
)

// compare sets the mask to the lanes in which register a stands in that relation to b.
func (x x86) compare(a, predicate int, b string) {
	mask := "Y15"
	if x.wide() {
		mask = "K1"
	}
	x.op("VCMPPD $%#x, %s, %s, %s", predicate, b, x.reg(a), mask)
}

// replace copies the masked lanes of src to dst.
func (x x86) replace(src string, dst int) {
	if x.wide() {
		x.op("VMOVUPD %s, K1, %s", src, x.reg(dst))
	} else {
		x.op("VBLENDVPD Y15, %s, %s, %[2]s", src, x.reg(dst))
	}
}

// repeat runs body as many times as the register count says, which is at least once.
func (x x86) repeat(name, count string, body func()) {
	x.label(name)
	body()
	x.op("DECQ %s", count)
	x.op("JNE %s", name)
}

// advance adds a number of bytes to each register.
func (x x86) advance(bytes int, registers ...string) {
	for _, r := range registers {
		x.op("ADDQ $%d, %s", bytes, r)
	}
}
