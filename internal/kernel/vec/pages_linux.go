package vec

import (
	"os"
	"slices"
	"strings"
	"syscall"
	"unsafe"
)

// hugePagesRefused is the setting with which the runtime keeps huge pages off the heap.
var hugePagesRefused = slices.Contains(strings.Split(os.Getenv("GODEBUG"), ","), "disablethp=1")

// preferHugePages asks for huge pages wherever one fits within x, from 4 MiB on.
// In a virtual machine, the first write to small ones can take as long as a whole recovery.
func preferHugePages(x []float64) []float64 {
	const page = 2 << 20
	if len(x) < 2*page/8 || hugePagesRefused {
		return x
	}
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(&x[0])), 8*len(x))
	bytes = bytes[-uintptr(unsafe.Pointer(&x[0]))%page:]
	_ = syscall.Madvise(bytes[:len(bytes)/page*page], syscall.MADV_HUGEPAGE) // A refusal costs only time.
	return x
}
