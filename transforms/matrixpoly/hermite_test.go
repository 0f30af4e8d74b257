package matrixpoly_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/generators/models"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/spectrum"
	"github.com/commutant/commutant/transforms"
	"github.com/commutant/commutant/transforms/matrixpoly"
)

// polynomial returns a derivative of P_n at x.
func polynomial(h matrixpoly.Hermite, n, derivative int, x float64) *mat.Dense {
	sum := mat.NewDense(2, 2, nil)
	for k, c := range kit.Must(h.Polynomial(n))[min(derivative, n+1):] {
		sum = kit.Add(1, sum, math.Gamma(float64(k+derivative+1))/math.Gamma(float64(k+1))*math.Pow(x, float64(k)), c)
	}
	return sum
}

// integral returns ∫f dx by the trapezoid rule, which is exact to rounding for these integrands.
func integral(f func(x float64) *mat.Dense) *mat.Dense {
	sum := kit.Scale(0.25, f(0))
	for x := 0.25; x < 12; x += 0.25 {
		sum = kit.Add(1, sum, 0.25, kit.Add(1, f(x), 1, f(-x)))
	}
	return sum
}

func TestPolynomialsAreMonicAndOrthogonal(t *testing.T) {
	h := kit.Must(matrixpoly.NewHermite(1.5))
	assert.Less(t, kit.Distance(kit.Must(h.Weight(2)), kit.Scale(math.Exp(-4), mat.NewDense(2, 2, []float64{10, 3, 3, 1}))), 1e-15)
	for n := range 6 {
		assert.Less(t, kit.Distance(kit.Must(h.Polynomial(n))[n], kit.Eye(2)), 1e-15)
		for m := range n + 1 {
			product := integral(func(x float64) *mat.Dense {
				return kit.Mul(polynomial(h, n, 0, x), kit.Must(h.Weight(x)), polynomial(h, m, 0, x).T())
			})
			assert.Less(t, kit.Distance(product, kit.Scale(kit.Indicator(n == m), kit.Must(h.SquaredNorm(n)))), 1e-10)
		}
	}
}

func TestPolynomialsAreBispectral(t *testing.T) {
	for _, a := range []float64{0, 1.5, -0.3} {
		h := kit.Must(matrixpoly.NewHermite(a))
		for n := range 9 {
			for _, x := range []float64{-1.7, 0.3, 2} {
				p := polynomial(h, n, 0, x)
				f1, f0, lambda, err := h.Operator(n, x)
				require.NoError(t, err)
				applied := kit.Add(1, polynomial(h, n, 2, x), 1, kit.Add(1, kit.Mul(polynomial(h, n, 1, x), f1), 1, kit.Mul(p, f0)))
				assert.Less(t, kit.Distance(applied, kit.Mul(lambda, p)), 1e-10)
				_, _, next, _ := h.Operator(n+1, x)
				assert.Equal(t, lambda.At(0, 0), next.At(1, 1), "each eigenvalue comes twice")

				b, c, err := h.Recurrence(n)
				require.NoError(t, err)
				lower := kit.Add(1, kit.Mul(b, p), 1, kit.Mul(c, polynomial(h, max(n-1, 0), 0, x)))
				assert.Less(t, kit.Distance(kit.Scale(x, p), kit.Add(1, polynomial(h, n+1, 0, x), 1, lower)), 1e-10)
			}
		}
	}
}

func TestFunctions(t *testing.T) {
	const count, x = 12, 0.8
	h := kit.Must(matrixpoly.NewHermite(1.5))
	root := kit.Scale(math.Exp(-x*x/2), mat.NewDense(2, 2, []float64{1, 1.5 * x, 0, 1}))
	for n := range count {
		norm := kit.Must(h.SquaredNorm(n))
		want := kit.Mul(kit.Diag(1/math.Sqrt(norm.At(0, 0)), 1/math.Sqrt(norm.At(1, 1))), polynomial(h, n, 0, x), root)
		assert.Less(t, kit.Distance(want, kit.Must(h.Functions(count, x)).Slice(2*n, 2*n+2, 0, 2)), 1e-13)
	}
	moment := func(power float64) *mat.Dense {
		return integral(func(x float64) *mat.Dense {
			f := kit.Must(h.Functions(count, x))
			return kit.Scale(math.Pow(x, power), kit.Mul(f, f.T()))
		})
	}
	assert.Less(t, kit.Distance(moment(0), kit.Eye(2*count)), 1e-13)
	assert.Less(t, kit.Distance(moment(1), kit.Must(h.Jacobi(count))), 1e-13)
	assert.Less(t, kit.Distance(moment(1).Slice(0, 2, 0, 2), kit.Must(h.Jacobi(1))), 1e-13)
}

func TestFunctionsOfHighDegreeStayInRange(t *testing.T) {
	h := kit.Must(matrixpoly.NewHermite(1e20))
	top := kit.Must(h.Functions(20000, 150)).Slice(39990, 40000, 0, 2)
	assert.InDelta(t, 0.15, kit.Norm(top), 0.1)
	assert.Zero(t, kit.Norm(kit.Must(h.Functions(100, 1e300))))
	assert.Zero(t, kit.Norm(kit.Must(h.Weight(1e300))))
}

func TestTransformSamplesTheFunctions(t *testing.T) {
	h := kit.Must(matrixpoly.NewHermite(1.5))
	for _, n := range []int{1, 2, 9, 64} {
		transform, points, weights, err := h.Transform(n)
		require.NoError(t, err)
		samples := mat.NewDense(2*n, 2*n, nil)
		for j, x := range points {
			samples.Slice(0, 2*n, 2*j, 2*j+2).(*mat.Dense).Scale(math.Sqrt(weights[j]), kit.Must(h.Functions(n, x)))
		}
		for k := range 2 * n {
			coefficients := transform.Forward(nil, samples.RawRowView(k))
			want := 1.0
			if k == 2*n-2 {
				want = 1 / math.Sqrt(1+1.125*float64(n))
			}
			assert.InDeltaSlice(t, []float64{want, want}, []float64{math.Abs(coefficients[k]), floats.Norm(coefficients, 2)}, 1e-12)
		}
	}
}

func TestBlockTridiagonal(t *testing.T) {
	for _, c := range [][3]int{{1, 1, 1}, {5, 1, 9}, {1, 3, 6}, {4, 3, 51}} {
		space := kit.Must(matrixpoly.BlockTridiagonal(c[0], c[1]))
		assert.Equal(t, []int{c[0] * c[1], c[2]}, []int{space.Size(), space.Dim()})
	}
	jacobi := kit.Must(kit.Must(matrixpoly.NewHermite(1.5)).Jacobi(10))
	r, space := kit.Must(models.Heat(jacobi, 0.3)), kit.Must(matrixpoly.BlockTridiagonal(10, 2))
	// NumPy's SVD of the commutators also has three zeros, and then 0.0333779546.
	assert.Equal(t, 3, kit.Must(spectrum.KernelDim(r, space)))
	solution, rest := kit.Must(pencil.Solve(r, space)), mat.DenseCopyOf(jacobi)
	assert.InDelta(t, 0.0333779546, math.Sqrt(solution.Values()[3]), 1e-10)
	for k := range 3 {
		rest = kit.Add(1, rest, -kit.Inner(rest, solution.Generator(k)), solution.Generator(k))
	}
	assert.Less(t, kit.Norm(rest), 1e-12)
	assert.Less(t, kit.OffDiagonal(r, kit.Must(transforms.Recover(r, space)).Basis()), 1e-12)
}

func TestBadHermiteInput(t *testing.T) {
	var h matrixpoly.Hermite
	_, _, recurrence := h.Recurrence(-1)
	_, _, _, operator := h.Operator(1, math.NaN())
	_, _, _, transform := h.Transform(1 << 14)
	for cause, errs := range map[error][]error{
		pencil.ErrArgument: {kit.Err(matrixpoly.NewHermite(1e40)), recurrence, kit.Err(h.Polynomial(math.MaxInt))},
		pencil.ErrNotFinite: {kit.Err(matrixpoly.NewHermite(math.NaN())), operator, kit.Err(h.Weight(math.Inf(1))), kit.Err(h.Functions(2, math.NaN())),
			kit.Err(h.Polynomial(1 << 24)), kit.Err(h.Polynomial(340)), kit.Err(h.SquaredNorm(1 << 24)), kit.Err(h.SquaredNorm(200))},
		pencil.ErrEmpty:    {kit.Err(h.Functions(0, 1)), kit.Err(h.Jacobi(0)), kit.Err(matrixpoly.BlockTridiagonal(3, 0))},
		pencil.ErrTooLarge: {transform, kit.Err(h.Jacobi(math.MaxInt)), kit.Err(matrixpoly.BlockTridiagonal(math.MaxInt, 2)), kit.Err(matrixpoly.BlockTridiagonal(2, 4000))},
	} {
		for i, err := range errs {
			assert.ErrorIs(t, err, cause, "case %d", i)
		}
	}
	assert.NoError(t, kit.Err(h.Polynomial(330)))
	assert.NoError(t, kit.Err(h.SquaredNorm(190)))
}
