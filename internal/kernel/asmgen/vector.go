package main

// vectorKernels writes the kernels of package vec that take plain slices.
// Sums build up in registers 0 to 3, and register 8 holds the scalar.
func vectorKernels(f *file) {
	laneNumbers(f)
	for _, x := range x86Sets(f) {
		x.dot()
		x.axpy()
		x.scale()
		x.maxAbs()
		x.stencil()
		x.stencilAdjoint()
	}
}

// pointers loads the leading pointer arguments into R8, R9, …, and the length after them into CX.
func (x x86) pointers(names ...string) {
	for i, name := range names {
		x.op("MOVQ %s+%d(FP), R%d", name, 8*i, 8+i)
	}
	x.op("MOVQ n+%d(FP), CX", 8*len(names))
}

func (x x86) dot() {
	x.text("dot"+x.name, 0, 32)
	x.pointers("x", "y")
	x.zero(0, 4)
	x.sweep(4, func(c cursor) {
		c.get("R8", 4)
		c.get("R9", 5)
		x.fma(4, 5, c.slot)
	})
	x.reduce(x.add)
	x.op("VMOVSD X0, ret+24(FP)")
	x.ret()
}

func (x x86) axpy() {
	x.text("axpy"+x.name, 0, 32)
	x.pointers("dst", "x")
	x.broadcast("a+24(FP)", 8)
	x.sweep(4, func(c cursor) {
		c.get("R8", 4)
		c.get("R9", 5)
		x.fma(8, 5, 4)
		c.put(4, "R8")
	})
	x.ret()
}

func (x x86) scale() {
	x.text("scale"+x.name, 0, 32)
	x.pointers("dst", "x")
	x.broadcast("a+24(FP)", 8)
	x.sweep(4, func(c cursor) {
		c.get("R9", 4)
		x.do("VMULPD", 8, 4, 4)
		c.put(4, "R8")
	})
	x.ret()
}

// maxAbs compares magnitudes as integers, among which a NaN is above infinity.
func (x x86) maxAbs() {
	larger := func(a, dst string) {
		spare := dst[:1] + "13"
		switch dst[0] {
		case 'Z':
			x.op("VPMAXSQ %s, %s, %[2]s", a, dst)
		default:
			x.op("VPCMPGTQ %s, %s, %s", dst, a, spare)
			x.op("VBLENDVPD %s, %s, %s, %[3]s", spare, a, dst)
		}
	}
	x.text("maxAbs"+x.name, 0, 24)
	x.pointers("x")
	x.op("MOVQ $0x7fffffffffffffff, AX")
	x.op("VMOVQ AX, X8")
	x.broadcast("X8", 8)
	x.zero(0, 4)
	x.sweep(4, func(c cursor) {
		c.get("R8", 4)
		x.do("VANDPD", 8, 4, 4)
		larger(x.reg(4), x.reg(c.slot))
	})
	x.reduce(larger)
	x.op("VMOVSD X0, ret+16(FP)")
	x.ret()
}

// stencil forms x·a − s·y before it adds to dst, since the two terms often nearly cancel.
// Both products are rounded, so that equal ones cancel exactly.
func (x x86) stencil() {
	x.text("stencil"+x.name, 0, 48)
	x.pointers("dst", "x", "a", "y")
	x.broadcast("s+40(FP)", 8)
	x.sweep(4, func(c cursor) {
		for i, base := range []string{"R8", "R9", "R10", "R11"} {
			c.get(base, 4+i)
		}
		x.do("VMULPD", 6, 5, 5)
		x.do("VMULPD", 8, 7, 7)
		x.do("VSUBPD", 7, 5, 5)
		x.do("VADDPD", 5, 4, 4)
		c.put(4, "R8")
	})
	x.ret()
}

func (x x86) stencilAdjoint() {
	x.text("stencilAdjoint"+x.name, 0, 48)
	x.pointers("dst", "x", "y", "c")
	x.zero(0, 4)
	x.sweep(4, func(c cursor) {
		for i, base := range []string{"R8", "R9", "R10", "R11"} {
			c.get(base, 4+i)
		}
		x.fma(5, 7, 4)
		x.fma(6, 7, c.slot)
		c.put(4, "R8")
	})
	x.reduce(x.add)
	x.op("VMOVSD X0, ret+40(FP)")
	x.ret()
}
