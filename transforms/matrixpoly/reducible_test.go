package matrixpoly_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/transforms/matrixpoly"
)

// blocks returns [a b; c d].
func blocks(a, b, c, d mat.Matrix) *mat.Dense {
	var m mat.Dense
	m.Stack(kit.Join([]mat.Matrix{a, b}), kit.Join([]mat.Matrix{c, d}))
	return &m
}

// tridiagonal returns the matrix whose 3n−2 entries are x, row by row.
func tridiagonal(x []float64) *mat.Dense {
	n := (len(x) + 2) / 3
	return kit.Fill(n, n, func(i, j int) float64 {
		if max(i-j, j-i) > 1 {
			return 0
		}
		return x[2*i+j]
	})
}

// cokernelPart projects a matrix off the commutators of r with the tridiagonal matrices, by an SVD.
func cokernelPart(r, m mat.Matrix) (part *mat.Dense, rank int) {
	n, _ := r.Dims()
	image := mat.NewDense(n*n, 2*n-1, nil)
	for k, b := range kit.Must(generators.Members(generators.Tridiagonal(n))) {
		image.SetCol(k, kit.Bracket(r, b).RawMatrix().Data)
	}
	var svd mat.SVD
	var u mat.Dense
	svd.Factorize(image, mat.SVDThinU)
	svd.UTo(&u)
	rank = svd.Rank(1e-11)
	q := u.Slice(0, n*n, 0, rank)
	inside := kit.Mul(q, kit.Mul(q.T(), mat.NewDense(n*n, 1, mat.DenseCopyOf(m).RawMatrix().Data)))
	return kit.Add(1, m, -1, mat.NewDense(n, n, inside.RawMatrix().Data)), rank
}

func TestReduciblePoint(t *testing.T) {
	random := kit.Rand(1)
	for _, c := range [][2]int{{2, 0}, {5, 3}, {6, 6}, {7, 10}, {8, 15}} {
		n, cokernel := c[0], c[1]
		p, zero := kit.Must(matrixpoly.NewReducible(n, 0.1, 0.2)), mat.NewDense(n, n, nil)
		r1, r2 := kit.Must(models.Sinc(n, 0.1)), kit.Must(models.Sinc(n, 0.2))
		r0 := blocks(r1, zero, zero, r2)
		t0 := blocks(kit.Must(generators.Slepian(n, 0.1)), zero, zero, kit.Must(generators.Slepian(n, 0.2)))

		tau := tridiagonal(kit.Vector(random, 3*n-2))
		s := kit.Must(p.Tangent(tau))
		dr, dt := blocks(zero, s, s.T(), zero), blocks(zero, tau, tau.T(), zero)
		assert.Less(t, kit.Norm(kit.Add(1, kit.Bracket(dr, t0), 1, kit.Bracket(r0, dt))), 1e-11)

		first, second, err := p.Obstruction(tau)
		require.NoError(t, err)
		wantFirst, rank1 := cokernelPart(r1, kit.Bracket(dr, dt).Slice(0, n, 0, n))
		wantSecond, rank2 := cokernelPart(r2, kit.Bracket(dr, dt).Slice(n, 2*n, n, 2*n))
		assert.Less(t, max(kit.Distance(first, wantFirst), kit.Distance(second, wantSecond)), 1e-11)
		assert.Equal(t, []int{cokernel, cokernel, cokernel}, []int{p.CokernelDim(), n*(n-1)/2 - rank1, n*(n-1)/2 - rank2})

		xi := kit.Vector(random, n)
		turn := blocks(zero, kit.Diag(xi...), kit.Scale(-1, kit.Diag(xi...)), zero)
		coupling, shift, err := p.Rotation(xi)
		require.NoError(t, err)
		assert.Less(t, kit.Distance(shift, kit.Bracket(turn, kit.Bracket(turn, r0)).Slice(0, n, 0, n)), 1e-11)
		assert.Less(t, kit.Distance(coupling, kit.Bracket(turn, t0).Slice(0, n, n, 2*n)), 1e-11)
		assert.Less(t, kit.Distance(kit.Must(p.Tangent(coupling)), kit.Bracket(turn, r0).Slice(0, n, n, 2*n)), 1e-11)
	}
}

// offRotations returns, as columns, an orthonormal basis of the couplings that are orthogonal to the rotations.
func offRotations(p *matrixpoly.Reducible, n int) mat.Matrix {
	rotations := mat.NewDense(3*n-2, n, nil)
	for k := range n {
		tau, _, _ := p.Rotation(kit.Eye(n).RawRowView(k))
		for i := range n {
			for j := max(i-1, 0); j < min(i+2, n); j++ {
				rotations.Set(2*i+j, k, tau.At(i, j))
			}
		}
	}
	// Unlike the eigenvectors of a multiple eigenvalue, Q does not depend on the processor, nor then do the starts.
	var qr mat.QR
	var q mat.Dense
	qr.Factorize(rotations)
	qr.QTo(&q)
	return q.Slice(0, 3*n-2, n, 3*n-2)
}

// leastObstruction minimises the obstruction over the unit couplings in a span,
// by the Levenberg–Marquardt method from 40 starts. Its norm counts the upper triangles.
func leastObstruction(p *matrixpoly.Reducible, span mat.Matrix) float64 {
	_, dim := span.Dims()
	obstruction := func(x []float64) (upper []float64) {
		first, second, _ := p.Obstruction(tridiagonal(kit.Mul(span, mat.NewVecDense(dim, x)).RawMatrix().Data))
		for i := range first.RawMatrix().Rows {
			upper = append(append(upper, first.RawRowView(i)[i+1:]...), second.RawRowView(i)[i+1:]...)
		}
		return upper
	}
	// The obstruction is quadratic, so its Jacobian is Σ x_a·slopes[a].
	eye, count := kit.Eye(dim), len(obstruction(make([]float64, dim)))
	slopes := mat.NewDense(dim, count*dim, nil)
	for a := range dim {
		for b := range dim {
			plus := obstruction(floats.AddTo(make([]float64, dim), eye.RawRowView(a), eye.RawRowView(b)))
			minus := obstruction(floats.SubTo(make([]float64, dim), eye.RawRowView(a), eye.RawRowView(b)))
			for k := range count {
				slopes.Set(a, k*dim+b, (plus[k]-minus[k])/2)
			}
		}
	}
	at := func(x *mat.Dense) (unit, value, jacobian *mat.Dense) {
		unit = kit.Scale(1/kit.Norm(x), x)
		full := mat.NewDense(count, dim, kit.Mul(unit.T(), slopes).RawMatrix().Data)
		value = kit.Scale(0.5, kit.Mul(full, unit))
		return unit, value, kit.Add(1, full, -2, kit.Mul(value, unit.T()))
	}
	random, least := kit.Rand(2), math.Inf(1)
	for range 40 {
		x, value, jacobian := at(kit.Gaussian(random, dim, 1))
		for step, damping := 0, 1.0; step < 200 && damping < 1e6; step++ {
			var move mat.Dense
			if move.Solve(kit.Add(1, kit.Mul(jacobian.T(), jacobian), damping*kit.Norm(value), eye), kit.Mul(jacobian.T(), value)) != nil {
				break
			}
			if y, v, j := at(kit.Add(1, x, -1, &move)); kit.Norm(v) < kit.Norm(value) {
				x, value, jacobian, damping = y, v, j, damping/3
			} else {
				damping *= 4
			}
		}
		least = min(least, floats.Norm(obstruction(x.RawMatrix().Data), 2))
	}
	return least
}

func TestFlatDirections(t *testing.T) {
	if testing.Short() {
		t.Skip("runs 200 minimisations")
	}
	// The floors are the least that SciPy finds from 60 starts.
	for n, floor := range map[int]float64{5: 0, 6: 0, 7: 2.681931e-4, 8: 4.129103e-4} {
		p := kit.Must(matrixpoly.NewReducible(n, 0.1, 0.2))
		assert.InDelta(t, floor, leastObstruction(p, offRotations(p, n)), 1e-9, "%d points", n)
	}
	assert.Less(t, leastObstruction(kit.Must(matrixpoly.NewReducible(7, 0.1, 0.2)), kit.Eye(19)), 1e-9, "with the rotations let in")
}

func TestBadReducibleInput(t *testing.T) {
	p := kit.Must(matrixpoly.NewReducible(4, 0.1, 0.2))
	last := func(_, _ *mat.Dense, err error) error { return err }
	for cause, errs := range map[error][]error{
		pencil.ErrArgument: {kit.Err(matrixpoly.NewReducible(1, 0.1, 0.2)), kit.Err(matrixpoly.NewReducible(math.MaxInt, 0.1, 0.2)),
			kit.Err(matrixpoly.NewReducible(5, 0.1, 0.1)), kit.Err(matrixpoly.NewReducible(5, 0.1, 0.5)), kit.Err(p.Tangent(generators.Shift(4)))},
		pencil.ErrDependent: {kit.Err(matrixpoly.NewReducible(8, 1e-9, 0.2))},
		pencil.ErrEmpty:     {kit.Err(p.Tangent(nil))},
		pencil.ErrShape:     {last(p.Obstruction(kit.Eye(3))), last(p.Rotation(nil))},
		pencil.ErrNotFinite: {kit.Err(p.Tangent(kit.Diag(1, 2, 3, math.NaN()))), last(p.Obstruction(kit.Diag(1e200, 0, 0, 0))), last(p.Rotation([]float64{1e200, 0, 0, 0}))},
	} {
		for i, err := range errs {
			assert.ErrorIs(t, err, cause, "case %d", i)
		}
	}
}
