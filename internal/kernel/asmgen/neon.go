package main

// The NEON tile has six rows of four vectors, in V0 to V23.
const neonRows, neonVectors = 6, 4

// neonStrip writes the product kernel of package dense for arm64. Its registers are
//
//	R0, R1      the strip, and the panels left
//	R2, R3      the current panel of b and tile of c
//	R4, R5, R6  the bytes to the next column of a, row of b and row of c
//	R7, R8      a counter, and the current row of b or c
//	R9…R14      the rows of a; a missing row repeats the one before and is not stored
//	R15         the number of rows
func neonStrip(f *file) {
	f.line(`#include "go_asm.h"`)
	f.text("stripNEON", 0, 16)
	f.op("MOVD s+0(FP), R0")
	f.op("MOVD panels+8(FP), R1")
	f.op("MOVD strip_b(R0), R2")
	f.op("MOVD strip_c(R0), R3")
	f.op("MOVD strip_m(R0), R15")
	for i, field := range []string{"aStep", "bStep", "cRow"} {
		f.op("MOVD strip_%s(R0), R%d", field, 4+i)
		f.op("LSL $3, R%d", 4+i)
	}
	f.label("panel")
	neonAccumulate(f)
	f.op("MOVD R3, R8")
	f.op("MOVD strip_alpha(R0), R7")
	f.op("VDUP R7, V28.D2")
	f.op("MOVD strip_beta(R0), R7")
	f.op("VDUP R7, V29.D2")
	f.op("LSL $1, R7") // Drops the sign of a zero.
	f.op("CBZ R7, overwrite")
	neonStore(f, true)
	f.op("B done")
	f.label("overwrite")
	neonStore(f, false)
	f.label("done")
	f.op("MOVD strip_bPanel(R0), R7")
	f.op("ADD R7<<3, R2")
	f.op("ADD $%d, R3", 16*neonVectors)
	f.op("SUB $1, R1")
	f.op("CBNZ R1, panel")
	f.op("RET")
}

const neonRow = "[V24.D2, V25.D2, V26.D2, V27.D2]"

func neonZero(f *file, v int) { f.op("VEOR V%d.B16, V%[1]d.B16, V%[1]d.B16", v) }

func neonFMA(f *file, a, b, dst int) { f.op("VFMLA V%d.D2, V%d.D2, V%d.D2", a, b, dst) }

func neonAccumulate(f *file) {
	for v := range neonRows * neonVectors {
		neonZero(f, v)
	}
	f.op("MOVD strip_a(R0), R9")
	f.op("MOVD strip_aRow(R0), R7")
	for r := 1; r < neonRows; r++ {
		f.op("CMP $%d, R15", r)
		f.op("CSEL GT, R7, ZR, R8")
		f.op("ADD R8<<3, R%d, R%d", 8+r, 9+r)
	}
	f.op("MOVD R2, R8")
	f.op("MOVD strip_k(R0), R7")
	f.label("step")
	f.op("VLD1.P (R8)(R5), %s", neonRow)
	for r := range neonRows {
		entry := 28 + r%4
		f.op("VLD1R (R%d), [V%d.D2]", 9+r, entry)
		f.op("ADD R4, R%d", 9+r)
		for v := range neonVectors {
			neonFMA(f, entry, 24+v, r*neonVectors+v)
		}
	}
	f.op("SUB $1, R7")
	f.op("CBNZ R7, step")
}

// neonStore writes V28·sums to the rows that exist, and with read adds V29 times their old values.
// The assembler has no vector multiplication, so a product is a fused addition to zero.
func neonStore(f *file, read bool) {
	for r := range neonRows {
		if r > 0 {
			f.op("CMP $%d, R15", r)
			f.op("BEQ done")
		}
		for v := range neonVectors {
			neonZero(f, 24+v)
			if read {
				f.op("FMOVQ %d(R8), F30", 16*v)
				neonFMA(f, 29, 30, 24+v)
			}
			neonFMA(f, 28, r*neonVectors+v, 24+v)
		}
		f.op("VST1 %s, (R8)", neonRow)
		f.op("ADD R6, R8")
	}
}
