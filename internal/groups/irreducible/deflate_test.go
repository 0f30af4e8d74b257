package irreducible

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/commutant/commutant/generators/perm"
	"github.com/commutant/commutant/internal/groups/group"
	"github.com/commutant/commutant/internal/matrix/dense"
	kit "github.com/commutant/commutant/internal/testing/testkit"
)

func TestDeflateMatchesGramSchmidtOverTheElements(t *testing.T) {
	for name, cycles := range map[string][]string{
		"real":         {"(0 1)(3 4)", "(0 1 2)(3 4 5)"},
		"complex":      {"(0 1 2 3 4 5 6)", "(1 2 4)(3 6 5)(7 8 9)(10 11 12)"},
		"quaternionic": {"(0 1 2 3)(4 5 6 7)(8 9 10 11)(12 13 14 15)", "(0 4 2 6)(1 7 3 5)(8 12 10 14)(9 15 11 13)"},
	} {
		const n = 16
		generators := []perm.Perm{kit.Must(perm.Parse(n, cycles[0])), kit.Must(perm.Parse(n, cycles[1]))}
		span, kept := dense.New(n*n, n*n), 0
		for p := range kit.Must(perm.NewGroup(n, generators...)).All() {
			copy(span.Row(kept), kit.Mul(kit.Must(p.Matrix())).RawMatrix().Data)
			if dense.Orthonormalize(span.Row(kept), span.RowSlice(0, kept), nil, 1e-9) {
				kept++
			}
		}
		want := dense.Wrap(n, n, kit.Vector(kit.Rand(1), n*n))
		got := want.Clone()
		dense.ProjectOut(want.Data, span.RowSlice(0, kept), nil)
		for _, s := range kit.Must(Decompose(t.Context(), n, Permutations(n, kit.Must(group.CheckedAll("", generators, n))))) {
			s.Deflate(got)
		}
		assert.InDeltaSlice(t, want.Data, got.Data, 1e-13, name)
	}
}
