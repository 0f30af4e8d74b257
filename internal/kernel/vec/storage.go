package vec

import (
	"strings"
	"unsafe"
)

// Overlap reports whether two slices have an entry in common.
func Overlap(a, b []float64) bool {
	address := func(x *float64) uintptr { return uintptr(unsafe.Pointer(x)) }
	return len(a) > 0 && len(b) > 0 &&
		address(&a[0]) <= address(&b[len(b)-1]) && address(&b[0]) <= address(&a[len(a)-1])
}

// Zeros is make, for storage that may be large.
func Zeros(n int) []float64 { return preferHugePages(make([]float64, n)) }

// Uncleared returns new storage whose entries are undefined, for a caller that
// writes all of them. Clearing a long slice, which make does on one processor,
// takes as long as a fast transform of it.
func Uncleared(n int) []float64 {
	if n < 1<<13 { // Above this, the allocator gives whole pages, which are aligned.
		return make([]float64, n)
	}
	// Only a Builder gets memory that the runtime has not cleared. Its string is not kept.
	var b strings.Builder
	b.Grow(8 * n)
	b.WriteByte(0)
	return preferHugePages(unsafe.Slice((*float64)(unsafe.Pointer(unsafe.StringData(b.String()))), n))
}
