package main

import "fmt"

// x86 writes the instructions in which AVX2 and AVX-512 differ.
// Vector registers go by number. The mask of a partial vector is K1 or Y15.
type x86 struct {
	*file
	name  string
	lanes int
}

func x86Sets(f *file) []x86 { return []x86{{f, "AVX2", 4}, {f, "AVX512", 8}} }

func (x x86) wide() bool { return x.lanes == 8 }

func (x x86) bytes() int { return 8 * x.lanes }

func (x x86) reg(i int) string {
	if x.wide() {
		return fmt.Sprintf("Z%d", i)
	}
	return fmt.Sprintf("Y%d", i)
}

// do writes an instruction whose operands are all vector registers.
func (x x86) do(name string, a, b, dst int) {
	x.op("%s %s, %s, %s", name, x.reg(a), x.reg(b), x.reg(dst))
}

// fma adds a·b to dst.
func (x x86) fma(a, b, dst int) { x.do("VFMADD231PD", a, b, dst) }

func (x x86) zero(first, count int) {
	for i := first; i < first+count; i++ {
		x.do("VXORPD", i, i, i)
	}
}

func (x x86) broadcast(address string, dst int) { x.op("VBROADCASTSD %s, %s", address, x.reg(dst)) }

// laneNumbers defines the table from which AVX2 makes its masks.
func laneNumbers(f *file) {
	f.line("")
	for i := range 4 {
		f.line("DATA lanes<>+%d(SB)/8, $%d", 8*i, i)
	}
	f.line("GLOBL lanes<>(SB), RODATA|NOPTR, $32")
}

// mask selects the first count lanes. It overwrites the register spare.
func (x x86) mask(count, spare string) {
	if x.wide() {
		x.op("MOVQ $-1, %s", spare)
		x.op("BZHIQ %s, %s, %[2]s", count, spare)
		x.op("KMOVW %s, K1", spare)
		return
	}
	x.op("VMOVQ %s, X15", count)
	x.op("VPBROADCASTQ X15, Y15")
	x.op("VPCMPGTQ lanes<>(SB), Y15, Y15")
}

// load reads a vector. With masked, the other lanes are zero and their memory is not touched.
func (x x86) load(address string, dst int, masked bool) {
	switch {
	case !masked:
		x.op("VMOVUPD %s, %s", address, x.reg(dst))
	case x.wide():
		x.op("VMOVUPD.Z %s, K1, %s", address, x.reg(dst))
	default:
		x.op("VMASKMOVPD %s, Y15, %s", address, x.reg(dst))
	}
}

func (x x86) store(src int, address string, masked bool) {
	switch {
	case !masked:
		x.op("VMOVUPD %s, %s", x.reg(src), address)
	case x.wide():
		x.op("VMOVUPD %s, K1, %s", x.reg(src), address)
	default:
		x.op("VMASKMOVPD %s, Y15, %s", x.reg(src), address)
	}
}

// narrow combines the lanes of register r into its lowest four. It overwrites register 14.
func (x x86) narrow(combine func(a, dst string), r int) {
	if x.wide() {
		x.op("VEXTRACTF64X4 $1, Z%d, Y14", r)
		combine("Y14", fmt.Sprintf("Y%d", r))
	}
}

// reduce combines all lanes of registers 0 to 3 into the lowest of register 0.
func (x x86) reduce(combine func(a, dst string)) {
	combine(x.reg(1), x.reg(0))
	combine(x.reg(3), x.reg(2))
	combine(x.reg(2), x.reg(0))
	x.narrow(combine, 0)
	x.op("VEXTRACTF128 $1, Y0, X14")
	combine("X14", "X0")
	x.op("VPERMILPD $1, X0, X14")
	combine("X14", "X0")
}

func (x x86) add(a, dst string) { x.op("VADDPD %s, %s, %[2]s", a, dst) }

func (x x86) ret() {
	x.op("VZEROUPPER")
	x.op("RET")
}

// cursor is one vector's place in a sweep over slices.
type cursor struct {
	x86
	slot   int // position in the unrolled loop
	masked bool
}

func (c cursor) address(base string) string {
	return fmt.Sprintf("%d(%s)(AX*8)", c.slot*c.bytes(), base)
}

func (c cursor) get(base string, dst int) { c.load(c.address(base), dst, c.masked) }

func (c cursor) put(src int, base string) { c.store(src, c.address(base), c.masked) }

// sweep runs body over CX elements: unroll vectors at a time, then single vectors,
// then a partial one. It never peels for alignment, so the order of a sum depends
// on the length alone. It overwrites AX, BX and CX.
func (x x86) sweep(unroll int, body func(cursor)) {
	loop := func(name string, vectors int) {
		x.op("CMPQ CX, $%d", vectors*x.lanes)
		x.op("JLT %sDone", name)
		x.label(name)
		for slot := range vectors {
			body(cursor{x, slot, false})
		}
		x.op("ADDQ $%d, AX", vectors*x.lanes)
		x.op("SUBQ $%d, CX", vectors*x.lanes)
		x.op("CMPQ CX, $%d", vectors*x.lanes)
		x.op("JGE %s", name)
		x.label(name + "Done")
	}
	x.op("XORL AX, AX")
	if unroll > 1 {
		loop("unrolled", unroll)
	}
	loop("single", 1)
	x.op("TESTQ CX, CX")
	x.op("JEQ swept")
	x.mask("CX", "BX")
	body(cursor{x, 0, true})
	x.label("swept")
}
