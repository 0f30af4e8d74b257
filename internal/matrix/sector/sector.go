// Package sector sees a covariance through mutually orthogonal subspaces.
package sector

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/dense"
)

// Split is a covariance in the coordinates of its sectors.
type Split struct {
	// Modes holds the basis vectors of all sectors as rows. Sector s has those in [Starts[s], Starts[s+1]).
	Modes  dense.Matrix
	Starts []int
	// Whole is R/Unit, and Form is Modes·Whole·Modesᵀ.
	Whole, Form dense.Matrix
	Unit        float64
}

// New checks r and sectors that together span the whole space.
func New(r mat.Matrix, sectors []mat.Matrix) (*Split, error) {
	s, err := Partial(r, sectors...)
	if err == nil && s.Modes.Rows < s.Modes.Cols {
		return nil, fmt.Errorf("%w: the sectors span %d of %d dimensions; add the rest as a sector", check.ErrShape, s.Modes.Rows, s.Modes.Cols)
	}
	return s, err
}

// Partial is New for sectors that may leave part of the space out.
func Partial(r mat.Matrix, sectors ...mat.Matrix) (*Split, error) {
	whole, unit, err := check.ScaledSymmetric("the covariance", r)
	if err != nil {
		return nil, err
	}
	if len(sectors) == 0 {
		return nil, fmt.Errorf("%w: there is no sector", check.ErrEmpty)
	}
	n := whole.Rows
	s := &Split{Modes: dense.New(n, n), Starts: []int{0}, Whole: whole, Unit: unit}
	for k, basis := range sectors {
		name, start := fmt.Sprintf("sector %d", k), s.Starts[k]
		rows, cols, err := check.Dims(name, basis)
		if err != nil {
			return nil, err
		}
		if rows != n || cols > n-start {
			return nil, fmt.Errorf("%w: %s is %d×%d, but the covariance has size %d, of which the sectors before it take %d",
				check.ErrShape, name, rows, cols, n, start)
		}
		columns, err := check.Matrix(name, basis)
		if err != nil {
			return nil, err
		}
		dense.Transpose(s.Modes.RowSlice(start, start+cols), columns)
		s.Starts = append(s.Starts, start+cols)
	}
	s.Modes = s.Modes.RowSlice(0, s.Starts[len(sectors)])
	if err := check.Orthonormalize("the matrix of all sectors", s.Modes); err != nil {
		return nil, err
	}
	s.Form = dense.Congruent(s.Modes, whole)
	return s, nil
}

// Len returns the number of sectors.
func (s *Split) Len() int { return len(s.Starts) - 1 }

// Block returns a view of the part of Form that couples sector i to sector j.
func (s *Split) Block(i, j int) dense.Matrix {
	return s.Form.Slice(s.Starts[i], s.Starts[i+1], s.Starts[j], s.Starts[j+1])
}

// Indices returns the coordinates of the sectors that are wanted.
func (s *Split) Indices(wanted func(sector int) bool) (indices []int) {
	for k := range s.Len() {
		for i := s.Starts[k]; i < s.Starts[k+1] && wanted(k); i++ {
			indices = append(indices, i)
		}
	}
	return indices
}

// Sub returns a copy of the given rows and columns of m.
func Sub(m dense.Matrix, rows, cols []int) dense.Matrix {
	sub := dense.New(len(rows), len(cols))
	for a, i := range rows {
		for b, j := range cols {
			sub.Set(a, b, m.At(i, j))
		}
	}
	return sub
}

// Index refuses a number that is not a sector's.
func (s *Split) Index(k int) error { return check.Count("the sector", k, 0, s.Len()-1) }
