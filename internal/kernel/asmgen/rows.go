package main

import "fmt"

// rowKernels writes the kernels of package vec that read four rows of a matrix at once.
func rowKernels(f *file) {
	laneNumbers(f)
	for _, x := range x86Sets(f) {
		x.fourRows("dotRows", true, false)
		x.fourRows("axpyRows", false, true)
		x.fourRows("dotAxpyRows", true, true)
	}
}

// fourRows writes a kernel that takes the rows' products with x (dot), adds a
// combination of them to dst (axpy), or both. The products build up in registers
// 0 to 3, and the coefficients are in 4 to 7.
func (x x86) fourRows(name string, dot, axpy bool) {
	rows := []string{"R12", "R13", "SI", "DI"}
	x.text(name+x.name, 0, 56)
	x.pointers("dots", "x", "dst", "coef", "a")
	x.op("MOVQ stride+48(FP), DX")
	for r := 1; r < 4; r++ {
		x.op("LEAQ (%s)(DX*8), %s", rows[r-1], rows[r])
	}
	if dot {
		x.zero(0, 4)
	}
	if axpy {
		for r := range rows {
			x.broadcast(fmt.Sprintf("%d(R11)", 8*r), 4+r)
		}
	}
	x.sweep(1, func(c cursor) {
		if dot {
			c.get("R9", 8)
		}
		if axpy {
			c.get("R10", 9)
		}
		for r, row := range rows {
			c.get(row, 10)
			if dot {
				x.fma(10, 8, r)
			}
			if axpy {
				x.fma(10, 4+r, 9)
			}
		}
		if axpy {
			c.put(9, "R10")
		}
	})
	if dot {
		x.fourSums("(R8)")
	}
	x.ret()
}

// fourSums stores the sums of the lanes of registers 0 to 3 side by side.
func (x x86) fourSums(address string) {
	for r := range 4 {
		x.narrow(x.add, r)
	}
	x.op("VHADDPD Y1, Y0, Y0")
	x.op("VHADDPD Y3, Y2, Y2")
	x.op("VPERM2F128 $0x20, Y2, Y0, Y1")
	x.op("VPERM2F128 $0x31, Y2, Y0, Y3")
	x.add("Y3", "Y1")
	x.op("VMOVUPD Y1, %s", address)
}
