package classical

import "sync"

// Lazy returns the plan of length n, but builds its tables only when it is first used.
func Lazy(newPlan func(n int) Plan, n int) Plan {
	return lazy(sync.OnceValue(func() Plan { return newPlan(n) }))
}

type lazy func() Plan

func (l lazy) Forward(dst, src []float64) { l().Forward(dst, src) }

func (l lazy) Inverse(dst, src []float64) { l().Inverse(dst, src) }
