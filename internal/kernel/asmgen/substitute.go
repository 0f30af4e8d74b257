package main

import "fmt"

// substituteKernels writes the kernels of vec.ForwardRows and vec.BackwardRows. Their
// four right-hand sides fill an AVX2 register, so AVX-512 has none of its own.
//
// They take four rows at a time while they can, which share each visit to an unknown.
// R8 is x, R9 the indices, R10 the first row, CX the number of columns, and DX that of
// rows. A group starts at row SI, and has its unknowns in the first registers.
func substituteKernels(f *file) {
	x := x86Sets(f)[0]
	open := func(name string) {
		x.text(name+x.name, 0, 40)
		x.pointers("x", "index", "t")
		x.op("MOVQ rows+32(FP), DX")
	}
	open("forwardRows")
	x.op("XORL SI, SI")
	for _, rows := range []int{4, 1} {
		x.label(fmt.Sprintf("group%d", rows))
		x.op("LEAQ %d(SI), AX", rows)
		x.op("CMPQ AX, DX")
		x.op("JGT done%d", rows)
		rowGroup{x, rows}.forward()
		x.op("ADDQ $%d, SI", rows)
		x.op("JMP group%d", rows)
		x.label(fmt.Sprintf("done%d", rows))
	}
	x.ret()

	open("backwardRows")
	x.op("MOVQ DX, SI")
	for _, rows := range []int{4, 1} {
		x.label(fmt.Sprintf("group%d", rows))
		x.op("CMPQ SI, $%d", rows)
		x.op("JLT done%d", rows)
		x.op("SUBQ $%d, SI", rows)
		rowGroup{x, rows}.backward()
		x.op("JMP group%d", rows)
		x.label(fmt.Sprintf("done%d", rows))
	}
	x.ret()
}

// rowGroup writes the step of some adjacent rows.
type rowGroup struct {
	x86
	rows int
}

var rowPointers = [...]string{"R11", "R12", "R13", "DI"}

// open points at the rows, and loads their unknowns.
func (g rowGroup) open() {
	g.op("MOVQ SI, R11")
	g.op("IMULQ CX, R11")
	g.op("LEAQ (R10)(R11*8), R11")
	for r := range g.rows {
		if r > 0 {
			g.op("LEAQ (%s)(CX*8), %s", rowPointers[r-1], rowPointers[r])
		}
		g.load(g.unknown("SI", r), r, false)
	}
}

// unknown returns the address of that of the column so far past a register's.
func (g rowGroup) unknown(column string, ahead int) string {
	g.op("MOVL %d(R9)(%s*4), BX", 4*ahead, column)
	g.op("SHLQ $5, BX")
	return "(R8)(BX*1)"
}

// entry puts one of row r in register 14.
func (g rowGroup) entry(r int, column string, ahead int) {
	g.broadcast(fmt.Sprintf("%d(%s)(%s*8)", 8*ahead, rowPointers[r], column), 14)
}

// finish divides unknown r by its diagonal entry, and stores it.
func (g rowGroup) finish(r int) {
	g.entry(r, "SI", r)
	g.do("VMULPD", 14, r, r)
	g.store(r, g.unknown("SI", r), false)
}

// beyond runs body over the columns after the group's own, two at a time while it can.
func (g rowGroup) beyond(body func(slot int)) {
	g.op("LEAQ %d(SI), AX", g.rows)
	for _, count := range []int{2, 1} {
		g.op("LEAQ %d(CX), R14", -count)
		g.op("JMP test%d_%d", g.rows, count)
		g.label(fmt.Sprintf("loop%d_%d", g.rows, count))
		for slot := range count {
			body(slot)
		}
		g.op("ADDQ $%d, AX", count)
		g.label(fmt.Sprintf("test%d_%d", g.rows, count))
		g.op("CMPQ AX, R14")
		g.op("JLE loop%d_%d", g.rows, count)
	}
}

func (g rowGroup) forward() {
	g.open()
	for r := range g.rows {
		g.finish(r)
		for c := r + 1; c < g.rows; c++ {
			g.entry(r, "SI", c)
			g.do("VFNMADD231PD", 14, r, c)
		}
	}
	g.beyond(func(slot int) {
		address := g.unknown("AX", slot)
		g.load(address, 8, false)
		for r := range g.rows {
			g.entry(r, "AX", slot)
			g.do("VFNMADD231PD", 14, r, 8)
		}
		g.store(8, address, false)
	})
}

func (g rowGroup) backward() {
	g.open()
	g.zero(4, g.rows)
	g.beyond(func(slot int) {
		g.load(g.unknown("AX", slot), 8, false)
		for r := range g.rows {
			g.entry(r, "AX", slot)
			g.do("VFNMADD231PD", 14, 8, 4*slot+r)
		}
	})
	for r := g.rows - 1; r >= 0; r-- {
		g.add(g.reg(4+r), g.reg(r))
		for c := g.rows - 1; c > r; c-- {
			g.entry(r, "SI", c)
			g.do("VFNMADD231PD", 14, c, r)
		}
		g.finish(r)
	}
}
