package transforms

import (
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/recovery/basis"
	"github.com/commutant/commutant/internal/recovery/eigenpairs"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/spectrum"
	"github.com/commutant/commutant/transforms/internal/leading"
)

// trustedError is the largest ModeError of a result that is not a tie.
const trustedError = 0.01

var errUnsampled = fmt.Errorf("%w: at this size the members of the space must be symmetric, and few may touch one row; KLTLeading needs no space", check.ErrTooLarge)

// sampledSearch is the search of RecoverLeading for count modes.
type sampledSearch struct {
	*leading.Covariance
	ctx   context.Context
	count int
}

// candidate is the best generator of a sample of the equations, and how it fits all of R.
type candidate struct {
	leading.Generator
	basis *basis.Basis
	spectrum.Diagnosis
	// closeRival says that the runner-up also commutes by the rule for rounding, though the sample tells the two apart.
	closeRival bool
}

func recoverSampled(ctx context.Context, r mat.Matrix, space pencil.Space, count int) (*Transform, error) {
	c, err := leading.New(ctx, r)
	if err != nil {
		return nil, err
	}
	s := sampledSearch{c, ctx, count}
	best, err := s.best(space)
	if err != nil {
		return nil, err
	}
	d := best.Diagnosis
	if d.Match == spectrum.Tied && best.basis.Bandwidth > 1 {
		if members := tridiagonalMembers(realSearch{Space: space}); members != nil {
			narrow, err := s.best(subspace[mat.Matrix]{space, members})
			if err != nil {
				return nil, err
			}
			if narrow.Match == spectrum.Exact {
				best, d.Residual = narrow, narrow.Residual
			}
		}
	}
	m, ok, err := s.generatorModes(best)
	if err == nil && !ok {
		if best.closeRival {
			d = tied(d)
		}
		m, err = s.ownModes(d.Match)
	}
	if err != nil {
		return nil, err
	}
	t := fromModes(m.Modes)
	t.diagnosis = Diagnosis{Diagnosis: d, ModeError: m.Error}
	if d.Match == spectrum.None {
		t.generator = unitIdentity(t.size)
	} else {
		t.generator = best.Matrix()
	}
	t.setTotal(c.Trace)
	return t.inUnits(c.Unit)
}

// tied returns d for a space in which two generators commute, and perhaps more.
func tied(d spectrum.Diagnosis) spectrum.Diagnosis {
	return spectrum.Diagnosis{Match: spectrum.Tied, Residual: d.Residual, KernelDim: 2, Ties: 2, Partial: true}
}

func (s sampledSearch) best(space pencil.Space) (c candidate, err error) {
	if c.basis, err = basis.UpTo(space, basis.MaxSampledDim); err != nil {
		return c, err
	}
	if !c.basis.Symmetric {
		return c, errUnsampled
	}
	generators, err := s.Sample(s.ctx, c.basis, false)
	if errors.Is(err, check.ErrTooLarge) {
		return c, errUnsampled
	}
	if err != nil || len(generators) == 0 {
		return c, err
	}
	norms, err := s.Commutators(s.ctx, generators...)
	if err != nil {
		return c, err
	}
	zero, first, second := eigenpairs.KernelRule*s.Spectral, norms[0], append(norms, math.Inf(1))[1]
	c.Generator, c.closeRival = generators[0], max(first, second) <= zero
	c.Diagnosis = spectrum.Diagnosis{Match: spectrum.Approximate, Ties: 1, Gap: max(0, second-first) * s.Unit * (second + first) * s.Unit}
	if first > 0 {
		c.Residual = first / s.Frobenius
	}
	switch {
	case c.closeRival && second <= 30*max(first, s.Rounding()):
		c.Diagnosis = tied(c.Diagnosis)
	case first <= zero:
		c.Match, c.KernelDim = spectrum.Exact, 1
	}
	return c, nil
}

// generatorModes returns the modes of the candidate, or false if it commutes and R's own will do better.
func (s sampledSearch) generatorModes(c candidate) (m leading.Modes, ok bool, err error) {
	approximate := c.Match == spectrum.Approximate
	untrusted := func(reason string, args ...any) error {
		if !approximate {
			return nil
		}
		return fmt.Errorf("%w: no generator was found that commutes (δ is about %.1g), and %s; KLTLeading finds the leading modes without one",
			check.ErrNoConvergence, c.Residual, fmt.Sprintf(reason, args...))
	}
	if !approximate && c.Match != spectrum.Exact || c.basis.Bandwidth > leading.MaxWidth {
		return m, false, untrusted("the band of the space is wider than %d", leading.MaxWidth)
	}
	control, err := s.Sample(s.ctx, c.basis, true)
	if err != nil {
		return m, false, err
	}
	if m, err = s.Modes(s.ctx, c.Generator, control[0], s.count); err != nil {
		return m, false, err
	}
	if m.Error > trustedError {
		return m, false, untrusted("two samples of the equations give modes that differ by %.1g", m.Error)
	}
	slack := eigenpairs.KernelRule * s.Spectral
	if !approximate {
		// Where the generator's eigenvalues repeat, its eigenvectors need not be R's.
		if m.Leak > slack+10*m.Error*s.Spectral {
			return m, false, nil
		}
		slack += m.Leak
	}
	outside, err := s.Outside(s.ctx, m)
	if err == nil && outside > floats.Min(m.Variances)+slack {
		return m, false, untrusted("the modes of the nearest leave out a larger variance")
	}
	return m, true, err
}

// ownModes returns the leading eigenvectors of R.
func (s sampledSearch) ownModes(match spectrum.Match) (leading.Modes, error) {
	m, err := s.Eigenvectors(s.ctx, s.count)
	if err == nil && (m.Leak > 1e-8*max(s.Spectral, m.Variances[0]) || match == spectrum.Exact && m.Error > trustedError) {
		err = fmt.Errorf("%w: the generator does not single out the leading modes, and their variances are so close that they may be off by %.1g",
			check.ErrNoConvergence, m.Error)
	}
	return m, err
}
