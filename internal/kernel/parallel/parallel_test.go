package parallel

import (
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

func eachProcessorCount(test func()) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, procs := range []int{1, 2, 5} {
		runtime.GOMAXPROCS(procs)
		test()
	}
}

func TestEveryIndexRunsOnce(t *testing.T) {
	eachProcessorCount(func() {
		for _, n := range []int{0, 1, 2, 7, 1000} {
			counts := make([]int, n)
			For(n, func(i int) { counts[i]++ })
			Ranges(n, minWork/3, func(lo, hi int) {
				for i := lo; i < hi; i++ {
					counts[i]++
				}
			})
			require.Equal(t, slices.Repeat([]int{2}, n), counts)
		}
	})
}

// The pauses outlast the polling, so that both the helpers and the caller also sleep.
func TestTeamFinishesEachRound(t *testing.T) {
	eachProcessorCount(func() {
		team := NewTeam(4)
		defer team.Close()
		for round := range 2000 {
			counts := make([]int, round%6)
			if round%400 == 3 {
				time.Sleep(5 * time.Millisecond)
			}
			team.For(len(counts), func(i int) {
				if round%500 == 5 {
					time.Sleep(time.Duration(i) * time.Millisecond)
				}
				counts[i]++
			})
			require.Equal(t, slices.Repeat([]int{1}, len(counts)), counts)
		}
	})
}

func TestUnusedTeamCloses(t *testing.T) {
	eachProcessorCount(func() { NewTeam(4).Close() })
}
