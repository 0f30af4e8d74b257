// Package testkit holds what the tests of several packages share: seeded random
// matrices, and slow literal formulas that use gonum alone.
package testkit

import (
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"gonum.org/v1/gonum/mat"
)

// Must returns v, and panics if err is not nil.
func Must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// Err returns the error of a call with two results.
func Err[T any](_ T, err error) error { return err }

// Rand returns a seeded source.
func Rand(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

// Data returns the path of a file in the folder of outside data, and skips the test if there is none.
func Data(t testing.TB, name string) string {
	folder := os.Getenv("COMMUTANT_DATA")
	if folder == "" {
		t.Skip("COMMUTANT_DATA does not name the folder of outside data")
	}
	return filepath.Join(folder, name)
}

// Fill returns the matrix with the entries at(i, j).
func Fill(rows, cols int, at func(i, j int) float64) *mat.Dense {
	m := mat.NewDense(rows, cols, nil)
	m.Apply(func(i, j int, _ float64) float64 { return at(i, j) }, m)
	return m
}

// Gaussian returns a matrix of standard normal entries.
func Gaussian(random *rand.Rand, rows, cols int) *mat.Dense {
	return Fill(rows, cols, func(int, int) float64 { return random.NormFloat64() })
}

// Vector returns n standard normal numbers.
func Vector(random *rand.Rand, n int) []float64 { return Gaussian(random, 1, n).RawRowView(0) }

// Symmetric returns a random symmetric matrix.
func Symmetric(random *rand.Rand, n int) *mat.Dense {
	a := Gaussian(random, n, n)
	return Add(0.5, a, 0.5, a.T())
}

// Definite returns a random positive definite matrix.
func Definite(random *rand.Rand, n int) *mat.Dense {
	x := Gaussian(random, n+3, n)
	return Mul(x.T(), x)
}

// Orthogonal returns a random orthogonal matrix.
func Orthogonal(random *rand.Rand, n int) *mat.Dense {
	var qr mat.QR
	var q mat.Dense
	qr.Factorize(Gaussian(random, n, n))
	qr.QTo(&q)
	return &q
}

// Draw returns count Gaussian observations of mean zero and covariance r.
func Draw(random *rand.Rand, count int, r mat.Matrix) *mat.Dense {
	var factor mat.Cholesky
	var u mat.TriDense
	if !factor.Factorize(Sym(r)) {
		panic("testkit: the covariance is not positive definite")
	}
	factor.UTo(&u)
	return Mul(Gaussian(random, count, factor.SymmetricDim()), &u)
}

// Jacobi returns the symmetric tridiagonal matrix with the given entries.
func Jacobi(n int, diagonal, off func(i int) float64) *mat.SymBandDense {
	a := mat.NewSymBandDense(n, min(1, n-1), nil)
	for i := range n {
		if a.SetSymBand(i, i, diagonal(i)); i+1 < n {
			a.SetSymBand(i, i+1, off(i))
		}
	}
	return a
}

// Diag returns the diagonal matrix of the values.
func Diag(values ...float64) mat.Matrix { return mat.NewDiagDense(len(values), values) }

// Eye returns the identity.
func Eye(n int) *mat.Dense {
	m := mat.NewDense(n, n, nil)
	for i := range n {
		m.Set(i, i, 1)
	}
	return m
}

// Sym returns the upper triangle of a as a symmetric matrix.
func Sym(a mat.Matrix) *mat.SymDense {
	d := mat.DenseCopyOf(a).RawMatrix()
	return mat.NewSymDense(d.Rows, d.Data)
}

// Add returns s·a + t·b.
func Add(s float64, a mat.Matrix, t float64, b mat.Matrix) *mat.Dense {
	rows, cols := a.Dims()
	return Fill(rows, cols, func(i, j int) float64 { return s*a.At(i, j) + t*b.At(i, j) })
}

// Scale returns s·a.
func Scale(s float64, a mat.Matrix) *mat.Dense { return Add(s, a, 0, a) }

// Mul returns the product of the factors.
func Mul(first mat.Matrix, rest ...mat.Matrix) *mat.Dense {
	product := mat.DenseCopyOf(first)
	for _, factor := range rest {
		var next mat.Dense
		next.Mul(product, mat.DenseCopyOf(factor))
		product = &next
	}
	return product
}

// Bracket returns ab − ba.
func Bracket(a, b mat.Matrix) *mat.Dense { return Add(1, Mul(a, b), -1, Mul(b, a)) }

// Inner returns tr(aᵀb).
func Inner(a, b mat.Matrix) (sum float64) {
	rows, cols := a.Dims()
	for i := range rows {
		for j := range cols {
			sum += a.At(i, j) * b.At(i, j)
		}
	}
	return sum
}

// Norm returns the Frobenius norm.
func Norm(a mat.Matrix) float64 { return mat.Norm(mat.DenseCopyOf(a), 2) }

// Norm2 returns the largest singular value.
func Norm2(a mat.Matrix) float64 {
	var svd mat.SVD
	svd.Factorize(a, mat.SVDNone)
	return svd.Values(nil)[0]
}

// Distance returns the largest difference between two entries.
func Distance(a, b mat.Matrix) (largest float64) {
	for _, v := range Add(1, a, -1, b).RawMatrix().Data {
		largest = max(largest, math.Abs(v))
	}
	return largest
}

// Eigen returns the ascending eigenvalues of a symmetric matrix, and its eigenvectors as columns.
func Eigen(a mat.Matrix) ([]float64, *mat.Dense) {
	var e mat.EigenSym
	var vectors mat.Dense
	if !e.Factorize(Sym(a), true) {
		panic("testkit: no eigenvalues")
	}
	e.VectorsTo(&vectors)
	return e.Values(nil), &vectors
}

// OffDiagonal returns the norm of UᵀRU off its diagonal, over ‖R‖_F.
func OffDiagonal(r, u mat.Matrix) float64 {
	s := Mul(u.T(), r, u)
	for i := range s.RawMatrix().Rows {
		s.Set(i, i, 0)
	}
	return Norm(s) / Norm(r)
}

// GeneratorError returns the distance between two generators once the identity
// is removed, at unit norm and at the better sign.
func GeneratorError(got, want mat.Matrix) float64 {
	n, _ := got.Dims()
	unit := func(a mat.Matrix) *mat.Dense {
		d := mat.DenseCopyOf(a)
		mean := d.Trace() / float64(n)
		for i := range n {
			d.Set(i, i, d.At(i, i)-mean)
		}
		d.Scale(1/mat.Norm(d, 2), d)
		return d
	}
	a, b := unit(got), unit(want)
	return Norm(Add(1, a, -math.Copysign(1, Inner(a, b)), b))
}
