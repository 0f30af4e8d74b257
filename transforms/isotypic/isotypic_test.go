package isotypic_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/num/quat"

	"github.com/commutant/commutant/generators/perm"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/transforms"
	"github.com/commutant/commutant/transforms/isotypic"
)

func Example() {
	d, _ := isotypic.Decompose(kit.Must(perm.Cyclic(5)))
	for _, s := range d.Irreducibles() {
		fmt.Println(s.Multiplicity, "of dimension", s.Dim, s.Type)
	}
	// Output:
	// 1 of dimension 1 real
	// 1 of dimension 2 complex
	// 1 of dimension 2 complex
}

func generated(n int, cycles ...string) *perm.Group {
	var generators []perm.Perm
	for _, c := range cycles {
		generators = append(generators, kit.Must(perm.Parse(n, c)))
	}
	return kit.Must(perm.NewGroup(n, generators...))
}

// acting returns the group that some maps of a list of points generate.
func acting[P any](points []P, same func(a, b P) bool, maps ...func(P) P) *perm.Group {
	var generators []perm.Perm
	for _, f := range maps {
		var p perm.Perm
		for _, x := range points {
			y := f(x)
			p = append(p, slices.IndexFunc(points, func(z P) bool { return same(y, z) }))
		}
		generators = append(generators, p)
	}
	return kit.Must(perm.NewGroup(len(points), generators...))
}

func regular(g *perm.Group) *perm.Group {
	var maps []func(perm.Perm) perm.Perm
	for _, p := range g.Generators() {
		maps = append(maps, p.Then)
	}
	return acting(slices.Collect(g.All()), slices.Equal[perm.Perm], maps...)
}

func quaternionGroup() *perm.Group {
	var units []quat.Number
	for _, s := range []float64{1, -1} {
		units = append(units, quat.Number{Real: s}, quat.Number{Imag: s}, quat.Number{Jmag: s}, quat.Number{Kmag: s})
	}
	times := func(a quat.Number) func(quat.Number) quat.Number {
		return func(b quat.Number) quat.Number { return quat.Mul(a, b) }
	}
	return acting(units, func(a, b quat.Number) bool { return a == b }, times(units[1]), times(units[2]))
}

// football acts on the corners of a truncated icosahedron, which are the directed edges of an icosahedron.
func football() *perm.Group {
	icosahedron := generated(12, "(1 2 3 4 5)(7 8 9 10 11)", "(0 1 2)(3 5 10)(4 9 11)(6 7 8)", "(0 6)(1 7)(2 8)(3 9)(4 10)(5 11)")
	var edges [][2]int
	for p := range icosahedron.All() {
		if e := [2]int{p[0], p[1]}; !slices.Contains(edges, e) {
			edges = append(edges, e)
		}
	}
	var maps []func([2]int) [2]int
	for _, p := range icosahedron.Generators() {
		maps = append(maps, func(e [2]int) [2]int { return [2]int{p[e[0]], p[e[1]]} })
	}
	return acting(edges, func(a, b [2]int) bool { return a == b }, maps...)
}

// tables lists dimension, multiplicity and type, as the character tables give them.
func tables() map[string]struct {
	group *perm.Group
	want  [][3]int
} {
	q8, c3 := quaternionGroup(), kit.Must(perm.Cyclic(3))
	one := [3]int{1, 1, 1}
	return map[string]struct {
		group *perm.Group
		want  [][3]int
	}{
		"one point":   {generated(1), [][3]int{one}},
		"trivial":     {generated(4, "()"), [][3]int{{1, 4, 1}}},
		"C5":          {kit.Must(perm.Cyclic(5)), [][3]int{one, {2, 1, 2}, {2, 1, 2}}},
		"S4 regular":  {regular(kit.Must(perm.Symmetric(4))), [][3]int{one, one, {2, 2, 1}, {3, 3, 1}, {3, 3, 1}}},
		"Q8":          {q8, [][3]int{one, one, one, one, {4, 1, 4}}},
		"D12":         {kit.Must(perm.Dihedral(12)), append([][3]int{one, one}, slices.Repeat([][3]int{{2, 1, 1}}, 5)...)},
		"S50":         {kit.Must(perm.Symmetric(50)), [][3]int{one, {49, 1, 1}}},
		"football":    {football(), [][3]int{one, {3, 1, 1}, {3, 1, 1}, {3, 2, 1}, {3, 2, 1}, {4, 2, 1}, {4, 2, 1}, {5, 3, 1}, {5, 2, 1}}},
		"S3 twice":    {generated(6, "(0 1)(3 4)", "(0 1 2)(3 4 5)"), [][3]int{{1, 2, 1}, {2, 2, 1}}},
		"Q8 thrice":   {kit.Must(perm.GridProduct(q8, generated(3))), append(slices.Repeat([][3]int{{1, 3, 1}}, 4), [3]int{4, 3, 4})},
		"7:3 regular": {regular(generated(7, "(0 1 2 3 4 5 6)", "(1 2 4)(3 6 5)")), [][3]int{one, {2, 1, 2}, {6, 3, 2}}},
		"C3 and Q8":   {kit.Must(perm.Product(c3, q8)), [][3]int{{1, 2, 1}, one, one, one, {2, 1, 2}, {4, 1, 4}}},
		"Q8 by S3": {kit.Must(perm.GridProduct(q8, kit.Must(perm.Symmetric(3)), generated(2))),
			slices.Concat(slices.Repeat([][3]int{{1, 2, 1}, {2, 2, 1}}, 4), [][3]int{{4, 2, 4}, {8, 2, 4}})},
	}
}

// verify checks a decomposition against its table, and against an invariant covariance.
func verify(t *testing.T, d *isotypic.Decomposition, want [][3]int, raw, invariant mat.Matrix) {
	var got [][3]int
	for _, s := range d.Irreducibles() {
		got = append(got, [3]int{s.Dim, s.Multiplicity, int(s.Type)})
	}
	require.ElementsMatch(t, want, got)
	n, _ := raw.Dims()
	size := kit.Norm(invariant)
	assert.Less(t, kit.Distance(kit.Mul(d.Basis().T(), d.Basis()), kit.Eye(n)), 1e-13)
	assert.Less(t, kit.OffDiagonal(invariant, kit.Must(transforms.Blockwise(invariant, d.Sectors())).Basis()), 1e-12)
	assert.Less(t, kit.Distance(kit.Must(d.Average(raw)), invariant), 1e-12*size)
	for k, m := range kit.Must(d.Reduced(raw)) {
		var form mat.Dense
		form.Kronecker(m, kit.Eye(got[k][0]/got[k][2]))
		s := d.Sectors()[k]
		assert.Less(t, kit.Distance(kit.Mul(s.T(), invariant, s), &form), 1e-12*size)
	}
	rotation, variances, err := d.Rotation(invariant)
	require.NoError(t, err)
	u := kit.Mul(d.Basis(), rotation)
	assert.Less(t, kit.Distance(kit.Mul(u, kit.Diag(variances...), u.T()), invariant), 1e-12*size)
}

func TestCharacterTables(t *testing.T) {
	for name, c := range tables() {
		t.Run(name, func(t *testing.T) {
			n := c.group.Degree()
			raw := kit.Definite(kit.Rand(1), n)
			invariant := kit.Must(isotypic.Average(raw, c.group))
			d := kit.Must(isotypic.Decompose(c.group))
			verify(t, d, c.want, raw, invariant)
			assert.Equal(t, d.Basis(), kit.Must(isotypic.Decompose(c.group)).Basis())
			assert.Less(t, kit.Distance(kit.Must(isotypic.BlockDiagonal(raw, d.Sectors()[:1])), kit.Must(isotypic.TrivialPart(raw, c.group))), 1e-11)

			q := kit.Orthogonal(kit.Rand(2), n)
			turn := func(a mat.Matrix) mat.Matrix { return kit.Mul(q, a, q.T()) }
			matrices := []mat.Matrix{turn(kit.Eye(n))}
			for _, p := range c.group.Generators() {
				matrices = append(matrices, turn(kit.Must(p.Matrix())))
			}
			if n < 50 || !testing.Short() {
				verify(t, kit.Must(isotypic.DecomposeMatrices(matrices...)), c.want, turn(raw), turn(invariant))
			}
		})
	}
}

func TestManySectorsKeepTheirDigitsAndOrder(t *testing.T) {
	n := 400
	if testing.Short() {
		n = 60
	}
	g := kit.Must(perm.Cyclic(n))
	sectors := kit.Must(isotypic.Decompose(g)).Sectors()
	require.Len(t, sectors, n/2+1)
	for k, s := range sectors[2:] {
		for i := range n {
			projector := s.At(0, 0)*s.At(i, 0) + s.At(0, 1)*s.At(i, 1)
			require.InDelta(t, 2*math.Cos(2*math.Pi*float64((k+1)*i%n)/float64(n))/float64(n), projector, 1e-14)
		}
	}
}

func TestProjectionsMatchSumsOverTheGroup(t *testing.T) {
	g := generated(7, "(0 1 2)(3 4)", "(0 1)")
	r, mean, projector := kit.Symmetric(kit.Rand(3), 7), mat.NewDense(7, 7, nil), mat.NewDense(7, 7, nil)
	for element := range g.All() {
		p := kit.Must(element.Matrix())
		mean, projector = kit.Add(1, mean, 1.0/12, kit.Mul(p, r, p.T())), kit.Add(1, projector, 1.0/12, p)
	}
	for _, scale := range []float64{1, 1e150, 1e-150} {
		for name, form := range kit.Forms(kit.Scale(scale, r)) {
			assert.Less(t, kit.Distance(kit.Scale(1/scale, kit.Must(isotypic.Average(form, g))), mean), 1e-14, name)
			assert.Less(t, kit.Distance(kit.Scale(1/scale, kit.Must(isotypic.TrivialPart(form, g))), kit.Mul(projector, r, projector)), 1e-14, name)
		}
	}
}

func TestBlockDiagonalIsNotInvariant(t *testing.T) {
	g := kit.Must(perm.Symmetric(3))
	d := kit.Must(isotypic.Decompose(g))
	r := kit.Mul(d.Basis(), kit.Diag(1, 2, 3), d.Basis().T())
	assert.Less(t, kit.Distance(kit.Must(isotypic.BlockDiagonal(r, d.Sectors())), r), 1e-14)
	assert.InDelta(t, 0.189, kit.Must(pencil.Residual(r, kit.Must(perm.Perm{1, 2, 0}.Matrix()))), 1e-3)
	values, _ := kit.Eigen(kit.Must(isotypic.Average(r, g)))
	assert.InDeltaSlice(t, []float64{1, 2.5, 2.5}, values, 1e-14)
}

func TestBadInput(t *testing.T) {
	g := kit.Must(perm.Cyclic(3))
	d := kit.Must(isotypic.Decompose(g))
	for cause, errs := range map[error][]error{
		pencil.ErrEmpty: {kit.Err(isotypic.Decompose(nil)), kit.Err(isotypic.Decompose((*perm.Group)(nil))), kit.Err(isotypic.Decompose(&perm.Group{})),
			kit.Err(isotypic.DecomposeMatrices()), kit.Err(isotypic.DecomposeMatrices(nil)), kit.Err(isotypic.Average(nil, g)),
			kit.Err(isotypic.BlockDiagonal(kit.Eye(3), nil)), kit.Err(new(isotypic.Decomposition).Reduced(kit.Eye(3)))},
		pencil.ErrShape: {kit.Err(isotypic.Average(kit.Eye(4), g)), kit.Err(d.Reduced(kit.Huge{Rows: 1 << 20, Cols: 1 << 20})),
			kit.Err(isotypic.DecomposeMatrices(kit.Eye(2), kit.Eye(3)))},
		pencil.ErrTooLarge:     {kit.Err(isotypic.Decompose(kit.Must(perm.Cyclic(20000)))), kit.Err(isotypic.DecomposeMatrices(kit.Huge{Rows: 2000, Cols: 2000}))},
		pencil.ErrNotFinite:    {kit.Err(isotypic.TrivialPart(kit.Diag(1, math.NaN(), 1), g)), kit.Err(isotypic.DecomposeMatrices(kit.Diag(math.Inf(1))))},
		pencil.ErrNotSymmetric: {kit.Err(d.Average(kit.With(kit.Eye(3), 0, 1, 0.5)))},
		pencil.ErrArgument:     {kit.Err(isotypic.DecomposeMatrices(kit.Diag(1, 2))), kit.Err(isotypic.DecomposeMatrices(kit.Diag(1e200, 1)))},
	} {
		for k, err := range errs {
			assert.ErrorIs(t, err, cause, k)
		}
	}
}

func TestReducedCovariancesCarryTheirUnit(t *testing.T) {
	d := kit.Must(isotypic.Decompose(kit.Must(perm.Cyclic(2))))
	for _, unit := range []float64{0x1p-100, 1, 0x1p100} {
		r := kit.Scale(unit, mat.NewDense(2, 2, []float64{2, 1, 1, 2}))
		_, variances, err := d.Rotation(r)
		assert.NoError(t, err)
		assert.InEpsilonSlice(t, []float64{3 * unit, unit}, variances, 1e-14)
		assert.InEpsilon(t, 3*unit, kit.Must(d.Reduced(r))[0].At(0, 0), 1e-14)
		assert.InEpsilon(t, unit, kit.Must(d.Average(r)).At(0, 1), 1e-14)
	}
}
