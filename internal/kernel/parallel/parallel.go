// Package parallel spreads independent tasks over the processors.
//
// Callers cut their work into tasks by its size alone and combine the results
// in task order, so that no result depends on GOMAXPROCS.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// For calls task(0), …, task(n-1), in any order, and returns when all are done.
func For(n int, task func(i int)) {
	workers := min(n, runtime.GOMAXPROCS(0))
	if workers <= 1 {
		for i := range n {
			task(i)
		}
		return
	}
	var next atomic.Int64
	work := func() {
		for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
			task(i)
		}
	}
	var wg sync.WaitGroup
	for range workers - 1 {
		wg.Go(work)
	}
	hurry(&wg)
	work()
	wg.Wait()
}

// hurry lets idle processors take the goroutines just started without delay. The
// scheduler holds the newest one back for its creator, for as long as a small
// task takes, so an empty one takes that place.
func hurry(wg *sync.WaitGroup) { wg.Go(func() {}) }

// minWork is the number of arithmetic operations below which a task is not
// worth waking another processor for.
const minWork = 1 << 17

// Ranges covers [0, n) with calls of task(lo, hi). Each index costs about cost
// operations; work that is too small to share runs as one call.
func Ranges(n, cost int, task func(lo, hi int)) {
	size := max(1, minWork/max(cost, 1))
	For((n+size-1)/size, func(i int) { task(i*size, min(n, (i+1)*size)) })
}
