package main

import "fmt"

// eliminateKernels writes the kernel of vec.Eliminate. It takes a strip of
// columns, whose weights and sums stay in registers while it runs down the rows.
func eliminateKernels(f *file) {
	for _, x := range x86Sets(f) {
		most := 6
		if x.wide() {
			most = 12
		}
		x.text("eliminate"+x.name, 0, 64)
		x.pointers("dots", "w", "a", "pivot")
		x.op("MOVQ stride+40(FP), DX")
		x.op("SHLQ $3, DX")
		x.op("MOVQ vectors+48(FP), BX")
		x.broadcast("next+56(FP)", 0)
		for vectors := 1; vectors < most; vectors++ {
			x.op("CMPQ BX, $%d", vectors)
			x.op("JEQ strip%d", vectors)
		}
		for vectors := most; vectors > 0; vectors-- {
			x.eliminateStrip(vectors)
		}
	}
}

// eliminateStrip has the pivot of a row in register 1, and the updated entry after it in register 2.
func (x x86) eliminateStrip(vectors int) {
	weights, sums := 4, 4+vectors
	at := func(v int, base string) string { return fmt.Sprintf("%d(%s)", v*x.bytes(), base) }
	x.label(fmt.Sprintf("strip%d", vectors))
	x.zero(sums, vectors)
	for v := range vectors {
		x.load(at(v, "R9"), weights+v, false)
	}
	x.label(fmt.Sprintf("row%d", vectors))
	x.broadcast("(R11)", 1)
	x.broadcast("8(R11)", 2)
	x.do("VFNMADD231PD", 0, 1, 2)
	for v := range vectors {
		x.load(at(v, "R10"), 3, false)
		x.do("VFNMADD231PD", weights+v, 1, 3)
		x.store(3, at(v, "R10"), false)
		x.fma(2, 3, sums+v)
	}
	x.op("ADDQ DX, R10")
	x.op("ADDQ DX, R11")
	x.op("DECQ CX")
	x.op("JNE row%d", vectors)
	for v := range vectors {
		x.store(sums+v, at(v, "R8"), false)
	}
	x.ret()
}
