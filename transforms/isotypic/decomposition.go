package isotypic

import (
	"fmt"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/groups/irreducible"
	"github.com/commutant/commutant/internal/matrix/dense"
)

// Decomposition is the symmetry-adapted basis of a group. It is safe for concurrent use.
//
// Sectors come by rising dimension of their irreducible representation, and then
// by falling traces of the generators on it. So the trivial sector, which every
// permutation group has, is the first. The same generators give the same basis on every run.
type Decomposition struct {
	n       int
	sectors []irreducible.Sector
}

// Type says which numbers commute with a real irreducible representation. Its
// value is their dimension over the reals.
type Type int

const (
	// Real is the type of a representation that stays irreducible over the complex numbers.
	Real Type = 1
	// Complex is the type of one that splits there into two conjugate ones, as a plane rotation does.
	Complex Type = 2
	// Quaternionic is the type of one that splits there into two equal ones.
	Quaternionic Type = 4
)

// String returns "real", "complex" or "quaternionic".
func (t Type) String() string {
	switch t {
	case Real:
		return "real"
	case Complex:
		return "complex"
	case Quaternionic:
		return "quaternionic"
	}
	return fmt.Sprintf("Type(%d)", int(t))
}

// Irreducible describes the representation in one sector, which has Dim·Multiplicity dimensions.
type Irreducible struct {
	// Dim is the dimension over the reals. Unless the type is Real, it is twice
	// the degree in a complex character table.
	Dim int
	// Multiplicity is the number of copies.
	Multiplicity int
	// Type says which numbers commute with one copy.
	Type Type
}

// Irreducibles describes each sector.
func (d *Decomposition) Irreducibles() []Irreducible {
	list := make([]Irreducible, len(d.sectors))
	for k, s := range d.sectors {
		list[k] = Irreducible{s.Dim, s.Copies(), Type(s.Field)}
	}
	return list
}

// Sectors returns, for each sector, a new matrix with orthonormal columns, as
// transforms.Blockwise and packages coding and stability take them. The columns
// come copy after copy, and the group has the same matrices on each copy.
func (d *Decomposition) Sectors() []mat.Matrix {
	list := make([]mat.Matrix, len(d.sectors))
	for k, s := range d.sectors {
		list[k] = dense.Transposed(s.Rows).Dense()
	}
	return list
}

// Basis returns the orthogonal matrix F that has the sectors side by side.
func (d *Decomposition) Basis() mat.Matrix {
	f, lo := dense.New(d.n, d.n), 0
	for _, s := range d.sectors {
		dense.Transpose(f.Slice(0, d.n, lo, lo+s.Rows.Rows), s.Rows)
		lo += s.Rows.Rows
	}
	return f.Dense()
}

// String counts the sectors of each kind: the multiplicity times the dimension of their irreducible, and its type.
func (d Decomposition) String() string {
	all := d.Irreducibles()
	var parts []string
	for first, k := 0, 1; k <= len(all); k++ {
		if s := all[first]; k == len(all) || all[k] != s {
			parts, first = append(parts, fmt.Sprintf("%d of %d×%d (%v)", k-first, s.Multiplicity, s.Dim, s.Type)), k
		}
	}
	return fmt.Sprintf("%d sectors: %s", len(all), strings.Join(parts, ", "))
}
