package main

import "fmt"

// substituteKernels writes the kernels of vec.ForwardRows and vec.BackwardRows. Their
// four right-hand sides fill an AVX2 register, so AVX-512 has none of its own.
//
// R8 is x, R9 the indices, R10 the current row, CX the number of columns, DX that of rows, and SI the row's number.
func substituteKernels(f *file) {
	x := x86Sets(f)[0]
	open := func(name string) {
		x.text(name+x.name, 0, 40)
		x.pointers("x", "index", "t")
		x.op("MOVQ rows+32(FP), DX")
	}
	// locate sets a register to the offset in x of a column.
	locate := func(column string, ahead int, dst string) {
		x.op("MOVL %d(R9)(%s*4), %s", 4*ahead, column, dst)
		x.op("SHLQ $5, %s", dst)
	}
	// afterDiagonal runs body over the columns after SI, four at a time while it can.
	afterDiagonal := func(body func(slot int)) {
		x.op("LEAQ 1(SI), AX")
		for _, count := range []int{4, 1} {
			x.op("LEAQ %d(CX), R12", -count)
			x.op("JMP test%d", count)
			x.label(fmt.Sprintf("loop%d", count))
			for slot := range count {
				locate("AX", slot, "BX")
				x.broadcast(fmt.Sprintf("%d(R10)(AX*8)", 8*slot), 4)
				body(slot)
			}
			x.op("ADDQ $%d, AX", count)
			x.label(fmt.Sprintf("test%d", count))
			x.op("CMPQ AX, R12")
			x.op("JLE loop%d", count)
		}
	}
	divide := func() {
		x.broadcast("(R10)(SI*8)", 4)
		x.do("VMULPD", 4, 0, 0)
		x.store(0, "(R8)(DI*1)", false)
	}

	open("forwardRows")
	x.op("XORL SI, SI")
	x.label("row")
	locate("SI", 0, "DI")
	x.load("(R8)(DI*1)", 0, false)
	divide()
	afterDiagonal(func(int) {
		x.op("VFNMADD213PD (R8)(BX*1), Y0, Y4")
		x.store(4, "(R8)(BX*1)", false)
	})
	x.op("LEAQ (R10)(CX*8), R10")
	x.op("INCQ SI")
	x.op("CMPQ SI, DX")
	x.op("JLT row")
	x.ret()

	open("backwardRows")
	x.op("LEAQ -1(DX), SI")
	x.op("SHLQ $3, CX")
	x.op("MOVQ CX, R11")
	x.op("IMULQ SI, CX")
	x.op("ADDQ CX, R10")
	x.op("MOVQ n+24(FP), CX")
	x.label("row")
	locate("SI", 0, "DI")
	x.load("(R8)(DI*1)", 0, false)
	x.zero(1, 3)
	afterDiagonal(func(slot int) { x.op("VFNMADD231PD (R8)(BX*1), Y4, Y%d", slot) })
	x.add("Y1", "Y0")
	x.add("Y3", "Y2")
	x.add("Y2", "Y0")
	divide()
	x.op("SUBQ R11, R10")
	x.op("DECQ SI")
	x.op("JGE row")
	x.ret()
}
