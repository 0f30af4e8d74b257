// Package isatest runs a test on the kernels of every instruction set present.
package isatest

import (
	"testing"

	"github.com/commutant/commutant/internal/kernel/isa"
)

// Each runs test as a subtest once for each available set, with that set active.
// No other test may run in parallel with it.
func Each(t *testing.T, test func(t *testing.T)) {
	defer func(active isa.Set) { isa.Active = active }(isa.Active)
	for _, set := range isa.Available() {
		isa.Active = set
		t.Run(set.String(), test)
	}
}
