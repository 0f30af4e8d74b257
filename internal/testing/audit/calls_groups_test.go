package audit

import (
	"slices"

	"gonum.org/v1/gonum/graph/simple"

	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/perm"
	"github.com/commutant/commutant/graphaut"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/transforms/isotypic"
)

func (f fixture) groups() []call {
	group, path, p := kit.Must(perm.Cyclic(f.n)), simple.NewUndirectedGraph(), perm.Identity(f.n)
	slices.Reverse(p)
	path.AddNode(simple.Node(0))
	for k := 1; k < f.n; k++ {
		path.SetEdge(simple.Edge{F: simple.Node(k - 1), T: simple.Node(k)})
	}
	d := kit.Must(isotypic.Decompose(group))
	return []call{
		of(perm.Parse, f.n, "()"), of(perm.Perm.Matrix, p).anySize(0), of(perm.Span, p).anySize(0), of(perm.Differences, p).anySize(0), of(perm.NewGroup, f.n, p),
		of(perm.Cyclic, f.n), of(perm.Dihedral, f.n), of(perm.Symmetric, f.n), of(perm.Product, group, group), of(perm.GridProduct, group, group),
		of(graphaut.Adjacency, path), of(graphaut.Laplacian, path), of(graphaut.Diffusion, path, 1.0), of(graphaut.Heat, path, 1.0),
		of(graphaut.Residual, f.r, p), of(graphaut.Rank, f.r, p), of(graphaut.DisplacementEnergy, f.ones, p),
		of(graphaut.Automorphisms, f.ctx, f.r).anySize(1), of(graphaut.GraphAutomorphisms, f.ctx, path), of(graphaut.Sequential, f.ctx, f.r, f.space),
		of(graphaut.Infer, f.ctx, f.x).anySize(1),
		of(isotypic.Decompose, group), of(isotypic.DecomposeMatrices, f.b, generators.Shift(f.n)), of(isotypic.Average, f.r, group),
		of(isotypic.TrivialPart, f.r, group), of(isotypic.BlockDiagonal, f.r, f.sectors), of((*isotypic.Decomposition).Average, d, f.r),
		of((*isotypic.Decomposition).Reduced, d, f.r), of((*isotypic.Decomposition).Rotation, d, f.r),
	}
}
