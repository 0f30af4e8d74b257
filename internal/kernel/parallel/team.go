package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// spins bounds the polls that a goroutine makes before it sleeps: about a tenth of a millisecond.
const spins = 1 << 17

// Team runs many short rounds of tasks, one after another. Its helpers poll for
// the next round for a moment, since waking one takes longer than a round lasts.
// A task goes to whoever is ready, so a helper without a processor delays nobody.
//
// Only the goroutine that made a Team may call its methods.
type Team struct {
	size    int
	current atomic.Pointer[round]
	wake    chan struct{} // one token for each helper
	done    chan struct{}
	helpers sync.WaitGroup
}

type round struct {
	task    func(i int) // nil ends the team
	claimed []atomic.Bool
	left    atomic.Int64
}

// NewTeam returns a team of at most size goroutines, the caller among them.
// The caller must Close it.
func NewTeam(size int) *Team {
	t := &Team{size: min(size, runtime.GOMAXPROCS(0), runtime.NumCPU())}
	if t.size > 1 {
		t.wake, t.done = make(chan struct{}, t.size-1), make(chan struct{}, 1)
		for member := 1; member < t.size; member++ {
			t.helpers.Go(func() { t.help(member) })
		}
		hurry(&t.helpers)
	}
	return t
}

// For calls task(0), …, task(n-1), in any order, and returns when all are done.
// A task tends to run on the same goroutine in each round, and so to find its data in the cache.
func (t *Team) For(n int, task func(i int)) {
	if t.size <= 1 || n <= 1 {
		for i := range n {
			task(i)
		}
		return
	}
	r := &round{task: task, claimed: make([]atomic.Bool, n)}
	r.left.Store(int64(n))
	t.announce(r)
	if t.work(r, 0) {
		return
	}
	for range spins {
		select {
		case <-t.done:
			return
		default:
		}
	}
	<-t.done
}

// Close ends the helpers and waits for them.
func (t *Team) Close() {
	if t.size > 1 {
		t.announce(new(round))
		t.helpers.Wait()
	}
}

func (t *Team) announce(r *round) {
	t.current.Store(r)
	for range cap(t.wake) {
		select {
		case t.wake <- struct{}{}:
		default:
			return
		}
	}
}

// work runs the unclaimed tasks, from the member's own share on, and reports
// whether it was the last to finish.
func (t *Team) work(r *round, member int) (last bool) {
	n := len(r.claimed)
	for step := range n {
		if i := (member*n/t.size + step) % n; r.claimed[i].CompareAndSwap(false, true) {
			r.task(i)
			last = r.left.Add(-1) == 0
		}
	}
	return last
}

func (t *Team) help(member int) {
	var seen *round
	for {
		for i := 0; i < spins && t.current.Load() == seen; i++ {
		}
		for t.current.Load() == seen {
			<-t.wake
		}
		if seen = t.current.Load(); seen.task == nil {
			return
		}
		if t.work(seen, member) {
			t.done <- struct{}{}
		}
	}
}
