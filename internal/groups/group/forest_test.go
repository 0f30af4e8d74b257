package group

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat/combin"
)

func TestForestAgainstSchreierSims(t *testing.T) {
	for _, c := range []struct {
		generators [][][]int
		points     []int
	}{
		{[][][]int{{{1, 6}, {2, 5}, {3, 4}}, {{0, 1, 2, 3, 4, 5, 6}}}, []int{1, 0}},
		{[][][]int{{{4, 5}}, {{2, 3}}, {{2, 4}, {3, 5}}, {{0, 1}}, {{0, 2, 4}, {1, 3, 5}}}, []int{4, 2, 2, 0, 0}},
		{[][][]int{{{6, 0, 3}}, {{5, 6, 0}}, {{1, 2}, {0, 3}}, {{4, 1}, {5, 6}}}, []int{6, 5, 2, 4}},
	} {
		const n = 7
		strong, err := CheckedStrong(n, c.generators, c.points)
		require.NoError(t, err)
		f, reference := newForest(n, strong), New(n, FromStrong(n, strong).Generators())
		for _, ints := range combin.Permutations(n, n) {
			p, _ := Checked("", ints, n)
			require.Equal(t, reference.Numbering().Contains(p), f.Contains(p), p)
		}
		elements := map[string]bool{}
		for _, digits := range combin.Cartesian(f.Radices()) {
			p := f.Element(digits)
			require.True(t, reference.Numbering().Contains(p))
			elements[fmt.Sprint(p)] = true
		}
		assert.EqualValues(t, reference.Order().Int64(), len(elements))
		assert.Equal(t, Identity(n), f.Element(make([]int, len(f.levels))))
	}
}
