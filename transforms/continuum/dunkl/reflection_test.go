package dunkl_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mat"

	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/transforms/continuum/dunkl"
)

type function = func([]float64) complex128

// dihedral returns the simple roots of the symmetries of a polygon: A₂, B₂ and G₂ for 3, 4 and 6 corners.
func dihedral(corners float64) *mat.Dense {
	return mat.NewDense(2, 2, []float64{0, 1, math.Sin(math.Pi / corners), -math.Cos(math.Pi / corners)})
}

var a3 = mat.NewDense(3, 3, []float64{1, -1, 0, 0, 1, -1, 0, 1, 1})

var systems = map[string]struct {
	roots *mat.Dense
	k     []float64
}{"A2": {dihedral(3), []float64{2}}, "B2": {dihedral(4), []float64{1, 3}}, "G2": {dihedral(6), []float64{2, 1}}, "A3": {a3, []float64{1}}}

// packet returns a Gaussian times a polynomial of the given degree that has no symmetry.
func packet(seed uint64, dim, degree int) function {
	random := kit.Rand(seed)
	re, im := kit.Gaussian(random, degree, dim+1), kit.Gaussian(random, degree, dim+1)
	return func(x []float64) complex128 {
		v := complex(math.Exp(-floats.Dot(x, x)/2), 0)
		for i := range degree {
			v *= complex(floats.Dot(re.RawRowView(i)[1:], x)+re.At(i, 0), floats.Dot(im.RawRowView(i)[1:], x)+im.At(i, 0))
		}
		return v
	}
}

func transform(t *testing.T, s *dunkl.RootSystem, f function, degree int) function {
	g, residual, err := s.Forward(f, degree)
	require.NoError(t, err)
	assert.Less(t, residual, 1e-9)
	return g
}

// apart returns the largest difference at some points, as a share of the largest value.
func apart(dim int, got, want function) float64 {
	var difference, largest float64
	for random, k := kit.Rand(3), 0; k < 12; k++ {
		x := kit.Vector(random, dim)
		floats.Scale(float64(k+1)/4, x)
		difference, largest = max(difference, cmplx.Abs(got(x)-want(x))), max(largest, cmplx.Abs(want(x)))
	}
	return difference / largest
}

// integrate uses gonum's rule for a Gaussian times a polynomial of degree below 2n in each variable.
func integrate(dim, n int, f function) (sum complex128) {
	points, weights, x := make([]float64, n), make([]float64, n), make([]float64, dim)
	quad.Hermite{}.FixedLocations(points, weights, math.Inf(-1), math.Inf(1))
	for j := range int(math.Pow(float64(n), float64(dim))) {
		weight := 1.0
		for axis := range x {
			x[axis], weight, j = points[j%n], weight*weights[j%n]*math.Exp(points[j%n]*points[j%n]), j/n
		}
		sum += complex(weight, 0) * f(x)
	}
	return sum
}

func energy(s *dunkl.RootSystem, f function) function {
	return func(x []float64) complex128 { return complex(s.Weight(x)*math.Pow(cmplx.Abs(f(x)), 2), 0) }
}

func TestReflectionGroups(t *testing.T) {
	for name, c := range systems {
		s, dim := kit.Must(dunkl.NewRootSystem(c.roots, c.k...)), c.roots.RawMatrix().Cols
		for _, degree := range map[int][]int{2: {5, 20}, 3: {5, 10}}[dim] {
			f := packet(1, dim, degree)
			// With whole multiplicities the weight is a polynomial, and the rule is exact.
			norm := func(f function) float64 { return math.Sqrt(real(integrate(dim, degree+10, energy(s, f)))) }
			distance := func(g, h function) float64 {
				return norm(func(x []float64) complex128 { return g(x) - h(x) }) / norm(f)
			}
			once := transform(t, s, f, degree)
			twice := transform(t, s, once, degree)
			four := transform(t, s, transform(t, s, twice, degree), degree)
			back, _, err := s.Inverse(once, degree)
			require.NoError(t, err)
			t.Logf("%s at degree %d: the norm is off by %.0e, the fourth power by %.0e, and at points by %.0e",
				name, degree, math.Abs(norm(once)/norm(f)-1), distance(four, f), apart(dim, four, f))
			assert.InEpsilon(t, norm(f), norm(once), 1e-11, name)
			assert.Greater(t, distance(twice, f), 0.1, name)
			assert.Less(t, distance(twice, func(x []float64) complex128 { return f(floats.ScaleTo(make([]float64, dim), -1, x)) }), 1e-9, name)
			assert.Less(t, distance(four, f), 1e-9, name)
			assert.Less(t, distance(back, f), 1e-9, name)
			if degree == 5 {
				assert.Less(t, apart(dim, four, f), 1e-10, name)
			}
		}
	}
}

// The transform turns multiplication by −i·x into the Dunkl operator, here by its definition.
func TestAProductBecomesTheOperator(t *testing.T) {
	const k, step = 0.6, 1e-5
	s, f := kit.Must(dunkl.NewRootSystem(dihedral(5), k)), packet(6, 2, 4)
	g := transform(t, s, f, 4)
	times := transform(t, s, func(x []float64) complex128 { return complex(0, -x[0]) * f(x) }, 5)
	assert.Less(t, apart(2, times, func(xi []float64) complex128 {
		x, y := xi[0], xi[1]
		sum := (g([]float64{x + step, y}) - g([]float64{x - step, y})) / (2 * step)
		for m := range 5 {
			a, b := math.Sincos(math.Pi * float64(m) / 5)
			along := a*x + b*y
			sum += complex(k*a/along, 0) * (g(xi) - g([]float64{x - 2*along*a, y - 2*along*b}))
		}
		return sum
	}), 1e-8)
}

func TestZeroMultiplicityGivesTheFourierIntegral(t *testing.T) {
	for name, c := range systems {
		dim := c.roots.RawMatrix().Cols
		f := packet(2, dim, 5)
		g := transform(t, kit.Must(dunkl.NewRootSystem(c.roots, 0)), f, 8)
		xi := []float64{0.7, -1.1, 0.4}[:dim]
		want := integrate(dim, 24, func(y []float64) complex128 {
			x := floats.ScaleTo(make([]float64, dim), math.Sqrt2, y)
			return f(x) * cmplx.Rect(math.Pow(math.Pi, -float64(dim)/2), -floats.Dot(x, xi))
		})
		assert.Less(t, cmplx.Abs(g(xi)/want-1), 1e-12, name)
	}
}

// polar integrates over the plane, wedge by wedge between the mirrors, where a fractional weight has its kinks.
func polar(corners int, f function) (sum float64) {
	for wedge := range 2 * corners {
		sum += quad.Fixed(func(u float64) float64 {
			angle := (float64(wedge) + u*u*u*(10-15*u+6*u*u)) * math.Pi / float64(corners)
			return 30 * u * u * (1 - u) * (1 - u) * quad.Fixed(func(r float64) float64 {
				return r * real(f([]float64{r * math.Cos(angle), r * math.Sin(angle)}))
			}, 0, 10, 50, nil, 0)
		}, 0, 1, 40, nil, 0)
	}
	return sum
}

func TestFractionalMultiplicitiesKeepTheNorm(t *testing.T) {
	for corners, k := range map[int][]float64{3: {0.7}, 4: {0.3, 1.6}, 5: {0.45}, 6: {1.2, 0.5}} {
		s, f := kit.Must(dunkl.NewRootSystem(dihedral(float64(corners)), k...)), packet(4, 2, 6)
		assert.InEpsilon(t, polar(corners, energy(s, f)), polar(corners, energy(s, transform(t, s, f, 6))), 1e-10, corners)
	}
}

// By Bochner's formula, a product of the roots times exp(−a·|x|²) keeps its form. That is no polynomial times exp(−|x|²/2).
func TestBochnerFormula(t *testing.T) {
	const k, a = 0.8, 0.7
	form := func(a float64, factor complex128) function {
		return func(x []float64) complex128 {
			return factor * complex(x[1]*(3*x[0]*x[0]-x[1]*x[1])*math.Exp(-a*floats.Dot(x, x)), 0)
		}
	}
	s, want := kit.Must(dunkl.NewRootSystem(dihedral(3), k)), form(1/(4*a), 1i*complex(math.Pow(2*a, -(3*k+1+3)), 0))
	assert.Less(t, apart(2, transform(t, s, form(a, 1), 60), want), 1e-10)

	rough, residual, err := s.Forward(form(a, 1), 9)
	require.NoError(t, err)
	miss := math.Sqrt(polar(3, energy(s, func(x []float64) complex128 { return rough(x) - want(x) })) / polar(3, energy(s, want)))
	assert.InDelta(t, 0, math.Log(residual/miss), math.Log(3))
}

func TestSignChangesAgreeWithTheGrid(t *testing.T) {
	for _, c := range []struct {
		degree int
		k      []float64
	}{{40, []float64{0.7}}, {12, []float64{0.7, 2.5}}, {5, []float64{0, 1.5, 0.2}}, {6, []float64{50}}} {
		grid, f := kit.Must(dunkl.NewGrid(c.degree+1, c.k...)), packet(5, len(c.k), c.degree)
		g := transform(t, kit.Must(dunkl.NewRootSystem(kit.Eye(len(c.k)), c.k...)), f, c.degree)
		var difference, largest float64
		got := kit.Must(grid.Sample(g))
		for j, want := range kit.Must(grid.Transform()).Forward(nil, kit.Must(grid.Sample(f))) {
			difference, largest = max(difference, cmplx.Abs(got[j]-want)), max(largest, cmplx.Abs(want))
		}
		assert.Less(t, difference/largest, 1e-12, c.k)
	}
}

func TestRootsGenerateTheirMirrors(t *testing.T) {
	golden := (1 + math.Sqrt(5)) / 2
	e8 := kit.Fill(8, 8, func(i, j int) float64 {
		if i == 7 {
			return 0.5
		}
		return kit.Indicator(j == i) - kit.Indicator(j == i+1)
	})
	e8.SetRow(0, []float64{0, 0, 0, 0, 0, 0, 1, 1})
	e8.SetRow(7, slices.Repeat([]float64{0.5}, 8))
	for want, roots := range map[int]*mat.Dense{
		3: mat.NewDense(4, 3, []float64{1, -1, 0, 0, 2e200, -2e200, -1e-200, 0, 1e-200, -1, 1, 0}), 6: a3, 200: dihedral(200), 120: e8,
		15: mat.NewDense(3, 3, []float64{1, 0, 0, 0, 1, 0, golden, 1, 1 / golden}),
	} {
		assert.Equal(t, fmt.Sprintf("%d mirrors in %d dimensions, of total multiplicity %d", want, roots.RawMatrix().Cols, 2*want),
			fmt.Sprint(kit.Must(dunkl.NewRootSystem(roots, 2))))
	}
}

func TestBadRootSystems(t *testing.T) {
	assert.ErrorContains(t, kit.Err(dunkl.NewRootSystem(dihedral(3), 1, 2)), "multiplicities are")
	assert.ErrorContains(t, kit.Err(dunkl.NewRootSystem(dihedral(math.E), 1)), "infinite")
	assert.ErrorContains(t, kit.Err(dunkl.NewRootSystem(kit.Float32(dihedral(3)), 1)), "12 digits")
	assert.ErrorContains(t, kit.Err(dunkl.NewRootSystem(kit.Diag(1, 0), 1)), "root 1 is zero")
	assert.ErrorIs(t, kit.Err(dunkl.NewRootSystem(a3, 1, 1)), pencil.ErrShape)
	assert.ErrorIs(t, kit.Err(dunkl.NewRootSystem(a3, -1)), pencil.ErrArgument)

	s := kit.Must(dunkl.NewRootSystem(a3, 1))
	_, _, err := s.Forward(packet(1, 3, 1), 73)
	assert.ErrorContains(t, err, "the limit for these roots is 72")
	_, _, err = s.Forward(func([]float64) complex128 { return cmplx.NaN() }, 2)
	assert.ErrorIs(t, err, pencil.ErrNotFinite)
	_, residual, _ := s.Forward(packet(1, 3, 6), 4)
	assert.Greater(t, residual, 0.1)
	zero := transform(t, s, func([]float64) complex128 { return 0 }, 3)
	assert.Zero(t, zero([]float64{1, 2, 3}))
	assert.Panics(t, func() { zero([]float64{1, 2}) })
}
