package transforms

import (
	"fmt"
	"slices"
	"strings"

	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/transforms/internal/crossvalidate"
	"github.com/commutant/commutant/transforms/internal/likelihood"
	"github.com/commutant/commutant/transforms/isotypic"
)

// fitSettings holds the options that only a fit takes.
type fitSettings struct {
	added    []func(n int) (crossvalidate.Candidate, error)
	only     []string
	narrowed bool
}

// fitOption returns an option that only a fit takes. Other calls refuse it by its name.
func fitOption(name string, set func(*fitSettings)) Option {
	return func(s *settings) {
		s.fitOption = name
		set(&s.fitSettings)
	}
}

// WithSpace adds a candidate of the given name: the likeliest generator in a
// space of symmetric matrices, as [MaximumLikelihood] finds it.
func WithSpace(name string, space pencil.Space) Option {
	return fitOption("WithSpace", func(s *fitSettings) {
		s.added = append(s.added, func(n int) (crossvalidate.Candidate, error) {
			checked, err := likelihood.NewSpace(space, "an observation", n)
			if err != nil {
				err = fmt.Errorf("candidate %q: %w", name, err)
			}
			return crossvalidate.Likelihood(name, checked, crossvalidate.MaxDense), err
		})
	})
}

// WithGroup adds a candidate of the given name: the KLT of the sample
// covariance once it is averaged over a group, such as a *perm.Group, that
// permutes the columns. Each mode lies in one isotypic sector.
func WithGroup(name string, group isotypic.Group) Option {
	return fitOption("WithGroup", func(s *fitSettings) {
		s.added = append(s.added, func(n int) (crossvalidate.Candidate, error) {
			what := fmt.Sprintf("the group %q", name)
			if check.IsNil(group) {
				return crossvalidate.Candidate{}, fmt.Errorf("%w: %s is nil", check.ErrEmpty, what)
			}
			if err := check.SameSize(what, group.Degree(), "an observation", n); err != nil {
				return crossvalidate.Candidate{}, err
			}
			return crossvalidate.Invariant(name, group), nil
		})
	})
}

// Only narrows the built-in candidates to those with the given names, which
// [Fit] lists. Added spaces and groups are always tried, so with no name they alone are.
func Only(names ...string) Option {
	names = slices.Clone(names)
	return fitOption("Only", func(s *fitSettings) { s.only, s.narrowed = append(s.only, names...), true })
}

// fixedCandidates are the classical bases that Fit tries.
var fixedCandidates = []struct {
	name   string
	family family
}{{"coordinates", coordinates}, {"dct", cosine}, {"dst", sine}, {"fourier", fourier}, {"haar", haar}, {"helmert", helmert}}

// maxTridiagonal is the largest size at which Fit tries the tridiagonal space unasked.
const maxTridiagonal = 512

// candidates returns those to try on rows of length n: the simple before the flexible, and the cheap before the costly.
func (s fitSettings) candidates(n int) ([]crossvalidate.Candidate, error) {
	var all []crossvalidate.Candidate
	for _, c := range fixedCandidates {
		all = append(all, crossvalidate.Fixed(c.name, n, families[c.family].plan))
	}
	tridiagonal, err := likelihood.NewSpace(generators.Tridiagonal(n), "an observation", n)
	if err != nil {
		return nil, err
	}
	all = append(all, crossvalidate.Synthesis(), crossvalidate.Weighted(), crossvalidate.Autoregressive(), crossvalidate.Toeplitz(), crossvalidate.KLT(),
		crossvalidate.Likelihood("tridiagonal", tridiagonal, maxTridiagonal))
	var names []string
	for _, c := range all {
		names = append(names, c.Name)
	}
	all = slices.DeleteFunc(all, func(c crossvalidate.Candidate) bool { return s.narrowed && !slices.Contains(s.only, c.Name) })
	for _, add := range s.added {
		c, err := add(n)
		if err != nil {
			return nil, err
		}
		if c.Name == "" || slices.Contains(names, c.Name) {
			return nil, fmt.Errorf("%w: the name %q is empty or taken; give each candidate its own", check.ErrArgument, c.Name)
		}
		all, names = append(all, c), append(names, c.Name)
	}
	for _, name := range s.only {
		if !slices.Contains(names, name) {
			return nil, fmt.Errorf("%w: there is no candidate %q; there are %s", check.ErrArgument, name, strings.Join(names, ", "))
		}
	}
	if len(all) == 0 {
		return nil, fmt.Errorf("%w: Only leaves no candidate; name one, or add a space or a group", check.ErrArgument)
	}
	return all, nil
}
