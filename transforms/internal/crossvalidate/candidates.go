package crossvalidate

import (
	"context"
	"fmt"
	"sort"
	"sync"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/linalg/eigen"
	"github.com/commutant/commutant/internal/matrix/dense"
	"github.com/commutant/commutant/internal/recovery/modes"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/transforms/internal/classical"
	"github.com/commutant/commutant/transforms/internal/likelihood"
	"github.com/commutant/commutant/transforms/internal/synthesis"
)

// Basis is a complete set of modes, in an order in which neighbours tend to have like variances.
type Basis struct {
	// Vectors holds a mode in each row. Above MaxDense it is empty.
	Vectors dense.Matrix
	// Generator returns the generator at unit norm. It is nil if there is none.
	Generator func() mat.Matrix
	Note      string
	plan      classical.Plan
	// unreached counts the first modes, if the rows have no part in them.
	unreached int
}

// Candidate is a way to get a basis from rows.
type Candidate struct {
	Name string
	fit  func(context.Context, *training) (Basis, error)
	// It needs a size within these bounds, and minRows distinct rows.
	minSize, maxSize, minRows int
	// overfits asks for variances from rows that are left out, and costly for a trial on one fold first.
	overfits, costly bool
}

// Fixed returns the candidate of a classical basis.
func Fixed(name string, n int, newPlan func(n int) classical.Plan) Candidate {
	basis := sync.OnceValue(func() Basis {
		b := Basis{plan: newPlan(n)}
		if n <= MaxDense {
			b.Vectors = dense.Identity(n)
			for k := range n {
				b.plan.Inverse(b.Vectors.Row(k), b.Vectors.Row(k))
			}
		}
		return b
	})
	return Candidate{Name: name, maxSize: n, fit: func(context.Context, *training) (Basis, error) { return basis(), nil }}
}

// fromGenerator returns the candidate whose basis is that of a generator found from the moments.
func fromGenerator(name string, find func(r *mat.SymDense, n int) (mat.Matrix, error)) Candidate {
	// Below 3 samples, the second differences are multiples of each other.
	return Candidate{Name: name, minSize: 3, maxSize: MaxDense, fit: func(_ context.Context, t *training) (Basis, error) {
		a, err := find(t.moment.Sym(), t.data.n)
		if err != nil {
			return Basis{}, err
		}
		split, err := modes.NewSplit(a, t.moment)
		return Basis{Vectors: split.Vectors, Generator: func() mat.Matrix { return a }}, err
	}}
}

// Synthesis returns the candidate of the pencil over the periodic and Neumann second differences.
func Synthesis() Candidate {
	return fromGenerator("synthesis", func(r *mat.SymDense, n int) (mat.Matrix, error) {
		space, err := generators.Span(generators.Periodic(n), generators.Neumann(n))
		if err != nil {
			return nil, err
		}
		solution, err := pencil.Solve(r, space)
		if err != nil {
			return nil, err
		}
		return solution.Generator(0), nil
	})
}

// Weighted returns the candidate that weights the three second differences by their inverse residuals.
func Weighted() Candidate {
	return fromGenerator("weighted", func(r *mat.SymDense, n int) (mat.Matrix, error) {
		library, err := synthesis.NewLibrary([]mat.Matrix{generators.Periodic(n), generators.Neumann(n), generators.Dirichlet(n)}, "a row", n)
		if err != nil {
			return nil, err
		}
		residuals, err := library.Residuals(r)
		if err != nil {
			return nil, err
		}
		return library.Combine(synthesis.Weights(residuals))
	})
}

const autoregressive = "autoregressive"

// Autoregressive returns the candidate of Burg's model, with its order chosen on the training rows.
func Autoregressive() Candidate {
	return Candidate{Name: autoregressive, maxSize: MaxDense, fit: func(_ context.Context, t *training) (Basis, error) {
		model, covariance := t.process()
		// Rounding mixes the weakest modes of the covariance, and the strongest of its
		// inverse. Their difference has the same modes in the same order, and resolves both.
		precision, both := model.Precision(t.data.n), covariance.Clone()
		vec.Axpy(both.Data, -vec.Norm(covariance.Data)/vec.Norm(precision.Data), precision.Data)
		_, vectors, err := eigen.Symmetric(both)
		return Basis{Vectors: vectors, Note: fmt.Sprintf("order %d", len(model.Reflections)),
			Generator: func() mat.Matrix { return synthesis.Normalized(precision.Sym()) }}, err
	}}
}

// Toeplitz returns the candidate that averages the moments along their diagonals.
func Toeplitz() Candidate {
	return Candidate{Name: "toeplitz", maxSize: MaxDense, fit: func(_ context.Context, t *training) (Basis, error) {
		_, vectors, err := eigen.Symmetric(dense.AverageDiagonals(t.moment))
		return Basis{Vectors: vectors}, err
	}}
}

// KLT returns the candidate of the sample KLT.
func KLT() Candidate { return estimated("klt", eigen.Symmetric) }

// estimated returns the candidate whose modes, and their rising variances, diagonalize finds from the moments.
func estimated(name string, diagonalize func(r dense.Matrix) ([]float64, dense.Matrix, error)) Candidate {
	// One row each goes to the test, to the variances, to the mean and to the basis.
	return Candidate{Name: name, maxSize: MaxDense, minRows: 4, overfits: true, fit: func(_ context.Context, t *training) (Basis, error) {
		values, vectors, err := diagonalize(t.moment)
		return Basis{Vectors: vectors, unreached: sort.SearchFloat64s(values, t.floor())}, err
	}}
}

// Likelihood returns the candidate of the likeliest generator in a space, for sizes up to maxSize.
func Likelihood(name string, space likelihood.Space, maxSize int) Candidate {
	return Candidate{Name: name, maxSize: maxSize, costly: true, fit: func(ctx context.Context, t *training) (Basis, error) {
		// A parameter that fits only noise lowers the deviance by 1/rows, so much less than that is no progress.
		n := float64(t.data.n)
		limits := likelihood.Limits{Tolerance: 0.1 / t.freedom, Work: int(min(max(0x1p29/(n*n*n), 300), 2000))}
		limits.Shrink = func(measured []float64) []float64 { return shrink(measured, nil, t.freedom, 0) }
		fitted, err := space.Fit(ctx, t.moment, limits)
		b := Basis{Vectors: fitted.Vectors, Generator: func() mat.Matrix { return fitted.Generator }}
		if !fitted.Converged {
			b.Note = "stopped before it converged"
		}
		return b, err
	}}
}

// obstacle says why the candidate cannot be tried on the data, or is empty.
func (c Candidate) obstacle(d *data) string {
	switch {
	case d.n < c.minSize:
		return fmt.Sprintf("it needs at least %d columns", c.minSize)
	case d.n > c.maxSize:
		return fmt.Sprintf("it takes at most %d columns", c.maxSize)
	case d.distinct < c.minRows:
		return fmt.Sprintf("it needs at least %d distinct rows", c.minRows)
	}
	return ""
}
