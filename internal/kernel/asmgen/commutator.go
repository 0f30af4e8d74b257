package main

import "fmt"

// commutatorKernels writes the kernels of vec.CommutatorRow, one for each number of diagonals.
func commutatorKernels(f *file) {
	laneNumbers(f)
	for _, x := range x86Sets(f) {
		for _, height := range []int{3, 5, 7} {
			x.commutatorRow(height)
		}
	}
}

// commutatorRow has the entries of the commutator in register 0, their squares in
// 1, and the products with the rows of R from 5 on. After those, if there is
// room, come the entries of R, which it otherwise loads twice.
func (x x86) commutatorRow(height int) {
	const entries, energy, sums, scalars = 0, 1, 5, 26
	keep, keepScalars := x.wide() || height == 3, x.wide() && height <= 5
	x.text(fmt.Sprintf("commutator%d%s", height, x.name), 0, 88)
	x.pointers("own", "r", "a", "sums", "scalars")
	x.op("MOVQ rStride+48(FP), DX")
	x.op("MOVQ aStride+56(FP), SI")
	x.op("MOVQ weights+72(FP), R14")
	x.zero(energy, 1)
	x.zero(sums, height)
	for s := 0; keepScalars && s < height; s++ {
		x.broadcast(fmt.Sprintf("%d(R12)", 8*s), scalars+s)
	}
	// The upper registers leave 14 and 15 to the helpers.
	held := func(s int) (shifted, other int) {
		switch {
		case !keep:
			return 12, 13
		case x.wide():
			return 16 + 2*s, 17 + 2*s
		}
		return 8 + 2*s, 9 + 2*s
	}
	x.sweep(1, func(c cursor) {
		// walk calls step for each diagonal, with R13 on its row of R and DI on its row of the matrix at base.
		walk := func(base string, fresh bool, step func(s, shifted, other int)) {
			x.op("MOVQ R9, R13")
			x.op("MOVQ %s, DI", base)
			for s := range height {
				shifted, other := held(s)
				if s == height/2 {
					other = shifted
				}
				if fresh {
					x.load(fmt.Sprintf("%d(R8)(AX*8)", 8*s), shifted, c.masked)
					if other != shifted {
						c.get("R13", other)
					}
					x.op("ADDQ DX, R13")
				}
				step(s, shifted, other)
				x.op("ADDQ SI, DI")
			}
		}
		walk("R10", true, func(s, shifted, other int) {
			c.get("DI", 2)
			scalar := scalars + s
			if !keepScalars {
				scalar = 3
				x.broadcast(fmt.Sprintf("%d(R12)", 8*s), scalar)
			}
			x.do("VMULPD", shifted, 2, 2)
			x.do("VMULPD", other, scalar, 3)
			if s == 0 {
				x.do("VSUBPD", 3, 2, entries)
				return
			}
			x.do("VSUBPD", 3, 2, 2)
			x.do("VADDPD", 2, entries, entries)
		})
		// Only the first vector has weights of zero.
		x.op("VMULPD (R14), %s, %[1]s", x.reg(entries))
		x.op("LEAQ ·leadingZeros+64(SB), R14")
		x.fma(entries, entries, energy)
		walk("R11", !keep, func(s, shifted, other int) {
			c.get("DI", 4)
			x.fma(shifted, entries, 4)
			x.fma(other, entries, sums+s)
			c.put(4, "DI")
		})
	})
	x.op("MOVQ dots+64(FP), DI")
	total := func(r int, address string) {
		x.narrow(x.add, r)
		x.op("VEXTRACTF128 $1, Y%d, X14", r)
		x.op("VADDPD X14, X%d, X%[1]d", r)
		x.op("VPERMILPD $1, X%d, X14", r)
		x.op("VADDSD X14, X%d, X%[1]d", r)
		x.op("VMOVSD X%d, %s", r, address)
	}
	for s := range height {
		total(sums+s, fmt.Sprintf("%d(DI)", 8*s))
	}
	total(energy, "ret+80(FP)")
	x.ret()
}
