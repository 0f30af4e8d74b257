package main

import "fmt"

// eliminateKernels writes the kernels of vec.Reflect and vec.Eliminate. The second takes a strip of
// columns, whose weights and sums stay in registers while it runs down the rows.
func eliminateKernels(f *file) {
	for _, x := range x86Sets(f) {
		x.reflect()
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

// reflect takes whole vectors. Only the first has weights of zero.
func (x x86) reflect() {
	x.text("reflect"+x.name, 0, 56)
	x.pointers("w", "row", "dots", "weights")
	x.broadcast("head+40(FP)", 0)
	x.broadcast("scale+48(FP)", 1)
	x.with("VMULPD", "(R11)", 1, 2)
	x.repeat("vector", "CX", func() {
		x.load("(R9)", 3, false)
		x.load("(R10)", 4, false)
		x.fma(0, 3, 4)
		x.do("VMULPD", 2, 4, 4)
		x.store(4, "(R8)", false)
		x.do("VFNMADD231PD", 0, 4, 3)
		x.store(3, "(R9)", false)
		x.op("VMOVAPD %s, %s", x.reg(1), x.reg(2))
		x.advance(x.bytes(), "R8", "R9", "R10")
	})
	x.ret()
}

// eliminateStrip has the pivot of a row in register 1, and the updated entry after it in register 2.
// A narrow strip would wait for its sums, so the even and the odd rows each have their own.
func (x x86) eliminateStrip(vectors int) {
	weights, sums, sets := 4, 4+vectors, 1
	if vectors <= 4 {
		sets = 2
	}
	at := func(v int, base string) string { return fmt.Sprintf("%d(%s)", v*x.bytes(), base) }
	x.label(fmt.Sprintf("strip%d", vectors))
	x.zero(sums, sets*vectors)
	for v := range vectors {
		x.load(at(v, "R9"), weights+v, false)
	}
	x.label(fmt.Sprintf("row%d", vectors))
	for set := range sets {
		if set > 0 {
			x.op("JEQ sum%d", vectors)
		}
		x.broadcast("(R11)", 1)
		x.broadcast("8(R11)", 2)
		x.do("VFNMADD231PD", 0, 1, 2)
		for v := range vectors {
			x.load(at(v, "R10"), 3, false)
			x.do("VFNMADD231PD", weights+v, 1, 3)
			x.store(3, at(v, "R10"), false)
			x.fma(2, 3, sums+set*vectors+v)
		}
		x.op("ADDQ DX, R10")
		x.op("ADDQ DX, R11")
		x.op("DECQ CX")
	}
	x.op("JNE row%d", vectors)
	if sets > 1 {
		x.label(fmt.Sprintf("sum%d", vectors))
	}
	for v := range vectors {
		if sets > 1 {
			x.add(x.reg(sums+vectors+v), x.reg(sums+v))
		}
		x.store(sums+v, at(v, "R8"), false)
	}
	x.ret()
}
