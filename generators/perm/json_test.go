package perm_test

import (
	"encoding/json"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/commutant/commutant/generators/perm"
	"github.com/commutant/commutant/pencil"
)

func ExampleGroup_GeneratorCycles() {
	g, _ := perm.Dihedral(5)
	fmt.Println(g.GeneratorCycles())
	// Output: [[[1 4] [2 3]] [[0 1 2 3 4]]]
}

func TestStoredCycles(t *testing.T) {
	read := func(degree int, generators, base string) (g perm.Group, err error) {
		err = json.Unmarshal(fmt.Appendf(nil, `{"Degree":%d,"Generators":%s,"Base":%s}`, degree, generators, base), &g)
		return g, err
	}
	g, err := read(4, "[[[1,3]],[[0,1,2,3]]]", "[1,0]")
	assert.NoError(t, err)
	assert.Equal(t, "8", g.Order().String())
	assert.Equal(t, []perm.Perm{{0, 3, 2, 1}, {1, 2, 3, 0}}, g.Generators())

	for _, bad := range [][2]string{
		{"[[[0,1]]]", "[]"}, {"[[[0,1]]]", "[4]"}, {"[[[0,1]]]", "[-1]"}, {"[[[0,1]]]", "[2]"},
		{"[[[0,4]]]", "[0]"}, {"[[[0,1],[1,2]]]", "[0]"}, {"[[[0,1],[2]]]", "[0]"}, {"[[]]", "[0]"},
		{"[[[0,1]],[[1,2]]]", "[0,1]"}, {"[[1,0,2,3]]", "[0]"},
	} {
		_, err := read(4, bad[0], bad[1])
		assert.ErrorIs(t, err, pencil.ErrEncoding, bad)
	}
	for _, degree := range []int{-1, 0, 1 << 30} {
		_, err = read(degree, "[[[0,1]]]", "[0]")
		assert.ErrorIs(t, err, pencil.ErrEncoding)
	}
}
