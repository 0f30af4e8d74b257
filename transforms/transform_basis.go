package transforms

import (
	"sync"

	"gonum.org/v1/gonum/mat"
)

// lazyBasis is the basis of a transform that is too large to store. It keeps the latest mode that was read.
type lazyBasis struct {
	t      *Transform
	mu     sync.Mutex
	column int
	mode   []float64
}

func (b *lazyBasis) Dims() (rows, cols int) { return b.t.size, b.t.count }

func (b *lazyBasis) T() mat.Matrix { return mat.Transpose{Matrix: b} }

func (b *lazyBasis) At(i, j int) float64 {
	if uint(i) >= uint(b.t.size) || uint(j) >= uint(b.t.count) {
		panic(mat.ErrIndexOutOfRange)
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.column != j {
		b.column, b.mode = j, b.t.frame.pick([]int{j}).rows().Row(0)
	}
	return b.mode[i]
}
