package modes

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/linalg/eigen"
	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/dense"
)

// rounding is the share of a norm below which eigenvalues of a generator are
// equal, and below which a mode is an eigenvector of R.
const rounding = 1e-11

// Modes is an orthonormal basis, one mode in each row, by falling variance.
type Modes struct {
	Vectors   dense.Matrix
	Variances []float64
	// Parts is the number of distinct eigenvalues of the generator.
	Parts int
}

// Fit says how a generator stands to a covariance.
type Fit int

const (
	// Approximate is a generator that does not commute.
	Approximate Fit = iota
	// Exact is one that does, and that knows better than R's rounding which modes are right.
	Exact
	// Mixture is an arbitrary one of several that commute. Its modes yield to whatever R can resolve.
	Mixture
)

// state holds modes in the order of the generator's eigenvalues.
type state struct {
	source  mat.Matrix
	r       *check.Covariance // nil once its storage holds the modes
	norm    float64           // of R, in its unit
	vectors dense.Matrix
	// For each mode: the generator's eigenvalue, the variance in R's core, a bound
	// on the error of that beyond rounding, and ‖Ru − variance·u‖.
	values, variances, doubt, leaks []float64
}

// Diagonalize returns the eigenbasis of the generator a as modes of r, which is
// the checked copy of source. It diagonalises r within each eigenspace of a.
//
// If a commutes with r, every mode comes out an eigenvector of r, in O(n²) for a
// tridiagonal a. r must then not be used again, unless it is source itself.
func Diagonalize(source mat.Matrix, r *check.Covariance, a mat.Matrix, fit Fit) (Modes, error) {
	g, err := NewGenerator(a, -Direction(r, a))
	if err != nil {
		return Modes{}, err
	}
	n := r.Size()
	s := &state{source: source, r: r, norm: r.Spectral,
		variances: make([]float64, n), doubt: make([]float64, n), leaks: make([]float64, n)}
	var probes, storage dense.Matrix
	if fit != Approximate && n >= probeSize {
		probes = newProbes(r.Core)
		if _, borrowed := source.(*check.Covariance); !borrowed && g.diagonal != nil {
			storage, s.r = r.Core, nil
		}
	}
	if s.values, s.vectors, err = g.Eigen(storage); err != nil {
		return Modes{}, err
	}
	parts := eigen.Runs(s.values, rounding*vec.MaxAbs(s.values))
	if probes.Rows > 0 && len(parts) == n {
		s.estimate(probes)
	} else if err := s.resolve(parts); err != nil {
		return Modes{}, err
	}
	if fit != Approximate {
		if err := s.mendLeaks(fit); err != nil {
			return Modes{}, err
		}
	}
	for k := range s.variances {
		s.variances[k] += r.Shift
	}
	floats.AddConst(noise(n)*vec.MaxAbs(s.variances), s.doubt)
	order := Order(s.variances, s.doubt, n)
	PermuteRows(s.vectors, order)
	dense.FixSigns(s.vectors)
	return Modes{s.vectors, s.variances, len(parts)}, check.Unscale("a variance", s.variances, r.Unit)
}

// core returns the core of R, which it reads again if the modes have taken its place.
func (s *state) core() (m dense.Matrix, err error) {
	if s.r == nil {
		if s.r, err = check.NewCovariance("the covariance", s.source); err != nil {
			return m, err
		}
	}
	return s.r.Core, nil
}

// resolve diagonalises R within each part, and measures every mode, in O(n³).
func (s *state) resolve(parts []int) error {
	const batch = 512
	core, err := s.core()
	if err != nil {
		return err
	}
	for first := 0; len(parts) > 0; {
		count, size := 0, 0
		for ; count < len(parts) && size < batch; count++ {
			size += parts[count]
		}
		u := s.vectors.RowSlice(first, first+size)
		images, lo := dense.Borrow(size, core.Cols), 0
		dense.Mul(images.Matrix, 1, u, dense.N, core, dense.N, 0)
		for _, length := range parts[:count] {
			if length > 1 {
				if _, _, err := ritz(u.RowSlice(lo, lo+length), images.RowSlice(lo, lo+length)); err != nil {
					return err
				}
			}
			lo += length
		}
		for k := range size {
			v := vec.Dot(u.Row(k), images.Row(k))
			vec.Axpy(images.Row(k), -v, u.Row(k))
			s.variances[first+k], s.leaks[first+k] = v, vec.Norm(images.Row(k))
		}
		images.Release()
		first, parts = first+size, parts[count:]
	}
	return nil
}

// ritz turns the rows of u, and their images under R, so that R is diagonal
// between them. It returns their ascending variances, and the turn.
func ritz(u, images dense.Matrix) ([]float64, dense.Matrix, error) {
	inner := dense.New(u.Rows, u.Rows)
	dense.MulUpper(inner, 1, images, dense.N, u, dense.T, 0)
	dense.Mirror(inner)
	values, turn, err := eigen.Symmetric(inner)
	if err != nil {
		return nil, turn, err
	}
	dense.Mul(u, 1, turn, dense.N, u.Clone(), dense.N, 0)
	dense.Mul(images, 1, turn, dense.N, images.Clone(), dense.N, 0)
	return values, turn, nil
}

// mendLeaks diagonalises R among the modes that are not its eigenvectors. A
// generator that commutes leaves such modes where its eigenvalues nearly
// repeat. Where the variances tie in turn, the generator decides again.
func (s *state) mendLeaks(fit Fit) error {
	tolerance := rounding
	if fit == Mixture {
		tolerance = 4 * noise(len(s.leaks))
	}
	var leaky []int
	for k, leak := range s.leaks {
		if leak > tolerance*s.norm {
			leaky = append(leaky, k)
		}
	}
	if len(leaky) == 0 {
		return nil
	}
	core, err := s.core()
	if err != nil {
		return err
	}
	u, values := dense.New(len(leaky), core.Cols), make([]float64, len(leaky))
	for i, k := range leaky {
		copy(u.Row(i), s.vectors.Row(k))
		values[i] = s.values[k]
	}
	variances, turn, err := ritz(u, dense.Product(u, dense.N, core, dense.N))
	if err != nil {
		return err
	}
	lo := 0
	for _, length := range eigen.Runs(variances, noise(core.Cols)*s.norm) {
		_, again, err := eigen.Symmetric(dense.Compose(values, dense.Transposed(turn.RowSlice(lo, lo+length))))
		if err != nil {
			return err
		}
		tied := u.RowSlice(lo, lo+length)
		dense.Mul(tied, 1, again, dense.N, tied.Clone(), dense.N, 0)
		whole := turn.RowSlice(lo, lo+length)
		dense.Mul(whole, 1, again, dense.N, whole.Clone(), dense.N, 0)
		lo += length
	}
	// The mended modes take the places of the old in the generator's order.
	expected := make([]float64, len(leaky))
	for i := range leaky {
		for j, y := range turn.Row(i) {
			expected[i] += y * y * values[j]
		}
	}
	order := make([]int, len(leaky))
	floats.ArgsortStable(expected, order)
	for i, k := range leaky {
		copy(s.vectors.Row(k), u.Row(order[i]))
		s.variances[k], s.doubt[k] = variances[order[i]], 0
	}
	return nil
}

// noise is the rounding in a variance among n, as a share of the largest.
func noise(n int) float64 { return (8 + math.Sqrt(float64(n))) * check.Eps }
