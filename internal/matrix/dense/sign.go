package dense

import (
	"math"

	"github.com/commutant/commutant/internal/kernel/parallel"
	"github.com/commutant/commutant/internal/kernel/vec"
)

// Leading returns the index of the first entry of v above a thousandth of its
// largest, in magnitude. That entry is positive in every mode of the library.
func Leading(v []float64) int {
	limit := vec.MaxAbs(v) / 1000
	for i, x := range v {
		if math.Abs(x) > limit {
			return i
		}
	}
	return 0
}

// FixSigns negates each row whose leading entry is negative.
func FixSigns(modes Matrix) {
	parallel.Ranges(modes.Rows, modes.Cols, func(lo, hi int) {
		for k := lo; k < hi; k++ {
			if v := modes.Row(k); v[Leading(v)] < 0 {
				vec.Scale(v, -1, v)
			}
		}
	})
}
