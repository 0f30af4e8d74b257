package continuum

import (
	"cmp"
	"math"
	"slices"

	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/linalg/eigen"
	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/dense"
)

// MaxModes is the largest number of modes that [KLT] computes.
const MaxModes = 512

const (
	// tolerance is the error, as a share of the largest eigenvalue, at which refinement ends.
	tolerance = 1e-12
	// nodeBudget is the finest rule, unless three rules for the modes asked for need more.
	nodeBudget = 500
)

// KLT returns the largest eigenvalues of a kernel on [lo, hi], as many as modes,
// with their eigenfunctions.
//
// It projects the kernel on Legendre polynomials, with Gauss rules that end at
// the diagonal. So it converges faster than any power if the kernel is smooth on
// each side of the diagonal, whether or not it has a kink there, and like a
// power otherwise. It refines until three rules in a row agree, or the next
// would have more than 500 nodes. Read [Expansion.Errors] before you rely on the result.
//
// A rule of q nodes calls the kernel 2q² times and takes O(q³). The last has at
// least 4·modes + 40 nodes, even if that is more than 500.
//
// The kernel need not be positive definite. Where eigenvalues agree to within
// their errors, the modes are just some orthonormal basis of their span.
func KLT(kernel Kernel, lo, hi float64, modes int) (*Expansion, error) {
	p, err := newProbe(kernel, lo, hi)
	if err = cmp.Or(err, check.Count("the number of modes", modes, 1, MaxModes)); err != nil {
		return nil, err
	}
	var older, old *Expansion
	// A sinusoid with k zeros needs polynomials of a degree somewhat above πk/2.
	for nodes := 9*modes/4 + 24; ; nodes += nodes / 3 {
		e, err := solve(p, nodes, modes)
		if err != nil {
			return nil, err
		}
		if older != nil {
			e.compare(old, older)
			if e.converged || nodes+nodes/3 > nodeBudget {
				return e, nil
			}
		}
		older, old = old, e
	}
}

// solve returns the expansion that one rule gives, with the errors that it can know of by itself.
func solve(p *probe, nodes, modes int) (*Expansion, error) {
	g, err := project(p, nodes)
	if err != nil {
		return nil, err
	}
	values, vectors, err := eigen.Symmetric(g.operator)
	if err != nil {
		return nil, err
	}
	e := &Expansion{interval: p.interval, points: g.points, weights: g.weights, series: dense.New(modes, len(values))}
	for k := range modes {
		copy(e.series.Row(k), vectors.Row(len(values)-1-k))
	}
	e.samples = dense.Product(e.series, dense.N, g.polynomials, dense.T)
	for k := range modes {
		if v := e.samples.Row(k); v[dense.Leading(v)] < 0 {
			vec.Scale(v, -1, v)
			vec.Scale(e.series.Row(k), -1, e.series.Row(k))
		}
	}
	slices.Reverse(values)
	totals := []float64{g.trace, g.unseen}
	if err := cmp.Or(check.Unscale("an eigenvalue", values, p.half(), g.unit), check.Unscale("the trace", totals, p.half(), g.unit)); err != nil {
		return nil, err
	}
	e.variances, e.norm, e.trace = values[:modes], vec.MaxAbs(values), totals[0]
	e.errors = slices.Repeat([]float64{totals[1] + 4*math.Sqrt(float64(nodes))*check.Eps*e.norm}, modes)
	return e, nil
}

// compare adds to each error twice the distance from two coarser rules. That
// covers convergence as slow as 1/nodes, and one of them agreeing by chance.
func (e *Expansion) compare(old, older *Expansion) {
	for k, v := range e.variances {
		e.errors[k] += 2 * max(math.Abs(v-old.variances[k]), math.Abs(v-older.variances[k]))
	}
	e.converged = slices.Max(e.errors) <= tolerance*e.norm
}
