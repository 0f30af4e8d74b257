package transforms

import (
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/internal/matrix/dense"
	kit "github.com/commutant/commutant/internal/testing/testkit"
)

func TestCompletedBasisStartsWithItsRows(t *testing.T) {
	for _, n := range []int{1, 2, 7, 150} {
		for _, u := range []*mat.Dense{kit.Orthogonal(kit.Rand(1), n), kit.Eye(n), kit.Scale(-1, generators.Reflection(n))} {
			for _, k := range []int{1, (n + 1) / 2, n} {
				leading := dense.Matrix(u.RawMatrix()).RowSlice(0, k)
				var tr Transform
				require.NoError(t, tr.UnmarshalBinary(kit.Must(newTransform(n, n, completed(leading)).MarshalBinary())))
				require.Less(t, kit.Distance(kit.Must(tr.Truncate(k)).Basis().T(), leading.Dense()), 1e-14)
				require.Less(t, kit.Distance(kit.Must(tr.ForwardBatch(nil, tr.Basis().T())), kit.Eye(n)), 1e-14)
				require.Less(t, kit.Distance(kit.Mul(tr.Basis().T(), tr.Basis()), kit.Eye(n)), 1e-14)
			}
		}
	}
}
