//go:build !noasm

package tridiag

import "github.com/commutant/commutant/internal/kernel/isa"

func (s *sturm) evaluate(t *normalized, count int) {
	switch isa.Active {
	case isa.AVX512:
		sturmAVX512(&t.d[0], &t.e2[0], &s.x[0], len(t.d))
	case isa.AVX2:
		for j := 0; j < count; j += shifts / 2 {
			sturmAVX2(&t.d[0], &t.e2[0], &s.x[j], len(t.d))
		}
	default:
		s.evaluateGo(t, count)
	}
}

func (f *twisted) factor()    { f.run(factorAVX512, factorAVX2, (*twisted).factorGo, f.e2) }
func (f *twisted) findTwist() { f.run(twistAVX512, twistAVX2, (*twisted).findTwistGo, f.e2) }
func (f *twisted) spread()    { f.run(spreadAVX512, spreadAVX2, (*twisted).spreadGo, f.e) }
func (f *twisted) join()      { f.run(joinAVX512, joinAVX2, (*twisted).joinGo, f.e) }

type twistedKernel func(d, e, top, bottom *float64, state *laneState, n int)

func (f *twisted) run(avx512, avx2 twistedKernel, portable func(*twisted), e []float64) {
	kernel := avx2
	switch {
	case f.width < lanes || isa.Active == isa.Portable:
		portable(f)
		return
	case isa.Active == isa.AVX512:
		kernel = avx512
	}
	kernel(&f.d[0], &e[0], &f.top[2*lanes], &f.bottom[2*lanes], &f.laneState, len(f.d))
}

// The sturm kernels find the sums from the place of their first shift.

func sturmAVX2(d, e2, shifts *float64, n int)
func sturmAVX512(d, e2, shifts *float64, n int)

func factorAVX2(d, e, top, bottom *float64, state *laneState, n int)
func factorAVX512(d, e, top, bottom *float64, state *laneState, n int)
func twistAVX2(d, e, top, bottom *float64, state *laneState, n int)
func twistAVX512(d, e, top, bottom *float64, state *laneState, n int)
func spreadAVX2(d, e, top, bottom *float64, state *laneState, n int)
func spreadAVX512(d, e, top, bottom *float64, state *laneState, n int)
func joinAVX2(d, e, top, bottom *float64, state *laneState, n int)
func joinAVX512(d, e, top, bottom *float64, state *laneState, n int)
