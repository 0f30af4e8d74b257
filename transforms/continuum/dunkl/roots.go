package dunkl

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/matrix/check"
)

// RootSystem is a finite reflection group with a multiplicity for each of its
// mirrors. It does not change, and is safe for concurrent use.
type RootSystem struct {
	dim     int
	mirrors []mirror
}

type mirror struct {
	// root is a unit normal, and k its multiplicity.
	root []float64
	k    float64
	// row is that of the given root of which this is an image.
	row int
}

const (
	// maxDim is the most dimensions in which degree 1 has few enough samples.
	maxDim = 12
	// maxMirrors is above the number in any finite group of so many dimensions, dihedral factors aside.
	maxMirrors = 256
	// sameRoot is the most by which the entries of two unit roots of one mirror may differ.
	sameRoot = 1e-10
)

// NewRootSystem returns the group that the reflections in some roots generate.
// Each row is a root, of any length and sign; the simple ones are enough. There is
// one multiplicity, 0 ≤ k ≤ 50, for each row, or one for all.
//
// It is an error if the group is infinite, as it is if the roots are rounded to
// fewer than about 12 digits, or if it takes a root to one of another
// multiplicity. The limits are 12 dimensions and 256 mirrors.
func NewRootSystem(roots mat.Matrix, multiplicities ...float64) (*RootSystem, error) {
	rows, dim, err := check.Dims("the roots", roots)
	if err != nil {
		return nil, err
	}
	if rows > 2*maxMirrors || dim > maxDim {
		return nil, fmt.Errorf("%w: there are %d roots in %d dimensions; the limits are %d and %d", check.ErrTooLarge, rows, dim, 2*maxMirrors, maxDim)
	}
	if len(multiplicities) == 1 {
		multiplicities = slices.Repeat(multiplicities, rows)
	}
	given, err := check.Matrix("the roots", roots)
	if err := cmp.Or(err, check.SameSize("the list of multiplicities", len(multiplicities), "the list of roots", rows)); err != nil {
		return nil, err
	}
	s := &RootSystem{dim: dim}
	for i, k := range multiplicities {
		root := given.Row(i)
		if vec.MaxAbs(root) == 0 {
			return nil, fmt.Errorf("%w: root %d is zero", check.ErrArgument, i)
		}
		if err := cmp.Or(checkMultiplicity(fmt.Sprintf("multiplicity %d", i), k), s.add(mirror{normalize(root), k, i})); err != nil {
			return nil, err
		}
	}
	// Every mirror of the group is an image of a given one.
	generators := slices.Clone(s.mirrors)
	for next := 0; next < len(s.mirrors); next++ {
		for _, g := range generators {
			image := s.mirrors[next]
			image.root = slices.Clone(image.root)
			vec.Axpy(image.root, -2*vec.Dot(g.root, image.root), g.root)
			if err := s.add(image); err != nil {
				return nil, err
			}
		}
	}
	return s, nil
}

// normalize gives a nonzero vector of any scale the length 1, in place.
func normalize(v []float64) []float64 {
	largest := vec.MaxAbs(v)
	for i := range v {
		v[i] /= largest
	}
	vec.Scale(v, 1/vec.Norm(v), v)
	return v
}

// add takes in a mirror, unless it is there already.
func (s *RootSystem) add(m mirror) error {
	for _, old := range s.mirrors {
		sign, apart := math.Copysign(1, vec.Dot(old.root, m.root)), 0.0
		for i, v := range old.root {
			apart = max(apart, math.Abs(v-sign*m.root[i]))
		}
		if apart > sameRoot {
			continue
		}
		if math.Abs(old.k-m.k) > sameRoot {
			return fmt.Errorf("%w: the group takes root %d to root %d, but their multiplicities are %v and %v", check.ErrArgument, m.row, old.row, m.k, old.k)
		}
		return nil
	}
	if len(s.mirrors) == maxMirrors {
		return fmt.Errorf("%w: the roots generate an infinite group, or one of more than %d mirrors; each angle between two must be a rational multiple of π, to 12 digits",
			check.ErrArgument, maxMirrors)
	}
	s.mirrors = append(s.mirrors, m)
	return nil
}

// Weight returns w(x) = Π|⟨α,x⟩|^{2k}, over one root α of length 1 for each
// mirror. It panics if x has the wrong length.
func (s *RootSystem) Weight(x []float64) float64 { return math.Exp(s.logWeight(x)) }

func (s *RootSystem) logWeight(x []float64) (sum float64) {
	s.checkPoint(x)
	for _, m := range s.mirrors {
		if m.k > 0 {
			sum += 2 * m.k * math.Log(math.Abs(vec.Dot(m.root, x)))
		}
	}
	return sum
}

func (s *RootSystem) checkPoint(x []float64) {
	if len(x) != s.dim {
		panic(fmt.Sprintf("dunkl: the point has %d coordinates, and the roots have %d", len(x), s.dim))
	}
}

// String gives the number of mirrors, the dimension, and the sum of the multiplicities.
func (s RootSystem) String() string {
	var sum float64
	for _, m := range s.mirrors {
		sum += m.k
	}
	return fmt.Sprintf("%d mirrors in %d dimensions, of total multiplicity %.6g", len(s.mirrors), s.dim, sum)
}
