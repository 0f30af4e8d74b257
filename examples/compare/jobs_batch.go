package main

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/transforms"
)

// batchJobs transform about 2²⁰ numbers. Both sides allocate their result.
func batchJobs() (all []job) {
	for _, n := range []int{8, 64, 1024, 10007, 65536} {
		name := fmt.Sprintf("`ForwardBatch`, DCT, %d rows of %d", 1<<20/n, n)
		all = append(all, job{name, `scipy.fft.dct(a, norm="ortho", workers=2)`, func() (mat.Matrix, func()) {
			t, x := must(transforms.DCT(n)), gaussian(1<<20/n, n).Dense()
			return x, func() { must(t.ForwardBatch(nil, x)) }
		}})
	}
	return all
}
