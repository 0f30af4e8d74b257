// Package basis turns the members of a space of generators into a
// Frobenius-orthonormal basis, in which the pencil's G is the identity.
//
// Members that share no entry are orthogonal already, so only those that
// overlap are combined, and a sparse space stays sparse.
package basis

import (
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/matrix/dense"
	"github.com/commutant/commutant/internal/matrix/sparse"
)

// Space is pencil.Space.
type Space interface {
	Size() int
	Dim() int
	Member(k int) mat.Matrix
}

// Position is the place of an entry in a matrix.
type Position struct{ Row, Col int32 }

// Member is a matrix whose entries at Pattern[Offset:] are Values, and zero elsewhere.
type Member struct {
	Offset int
	Values []float64
}

// Basis is an orthonormal basis of a space of N×N matrices. A generator has
// coordinates in this basis, and coefficients in the user's.
type Basis struct {
	N int
	// Pattern lists each position where some member is not zero.
	Pattern []Position
	// Members are ordered along the diagonal, so that neighbours have near indices.
	Members []Member
	// Symmetric says that every member is, and Bandwidth is the largest |i−j| in the pattern.
	Symmetric bool
	Bandwidth int
	// Step is 2 if the members are real forms of complex matrices, in which each even row implies the next. Otherwise it is 1.
	Step int

	userDim int
	// origins[k] expresses one of the user's members through Members[first:k+1].
	origins []origin
}

type origin struct {
	user, first int
	weights     []float64
}

// Dim returns the number of members.
func (b *Basis) Dim() int { return len(b.Members) }

// Expand sets values to the entries, on the pattern, of the generator with coordinates x.
func (b *Basis) Expand(values, x []float64) {
	clear(values)
	for k, m := range b.Members {
		dst := values[m.Offset:][:len(m.Values)]
		if len(dst) > short {
			vec.Axpy(dst, x[k], m.Values)
			continue
		}
		for p, v := range m.Values {
			dst[p] += x[k] * v
		}
	}
}

// Restrict sets x to the coordinates of the projection of a matrix with the given entries on the pattern.
func (b *Basis) Restrict(x, values []float64) {
	for k, m := range b.Members {
		src := values[m.Offset:][:len(m.Values)]
		if len(src) > short {
			x[k] = vec.Dot(m.Values, src)
			continue
		}
		var sum float64
		for p, v := range m.Values {
			sum += v * src[p]
		}
		x[k] = sum
	}
}

// short is the length up to which a loop beats a call of a vector kernel.
const short = 4

// Generator returns the matrix with coordinates x. It is sparse if the pattern
// is, and a mat.Symmetric if the basis is symmetric.
func (b *Basis) Generator(x []float64) mat.Matrix {
	values := make([]float64, len(b.Pattern))
	b.Expand(values, x)
	if len(values)/b.N > max(3, b.N/4) {
		a := dense.New(b.N, b.N)
		for p, at := range b.Pattern {
			a.Set(int(at.Row), int(at.Col), values[p])
		}
		if b.Symmetric {
			return a.Sym()
		}
		return a.Dense()
	}
	entries := make([]sparse.Entry, 0, len(values))
	for p, at := range b.Pattern {
		i, j := int(at.Row), int(at.Col)
		if !b.Symmetric || i <= j {
			entries = append(entries, sparse.Entry{Row: i, Col: j, Value: values[p]})
		}
		if b.Symmetric && i < j {
			entries = append(entries, sparse.Entry{Row: j, Col: i, Value: values[p]})
		}
	}
	if b.Symmetric {
		return sparse.Symmetric{Matrix: sparse.New(b.N, entries)}
	}
	return sparse.New(b.N, entries)
}

// Coefficients returns, in the user's basis, the generator with coordinates x.
func (b *Basis) Coefficients(x []float64) []float64 {
	rest := append([]float64(nil), x...)
	c := make([]float64, b.userDim)
	for k := len(x) - 1; k >= 0; k-- {
		o := b.origins[k]
		c[o.user] = rest[k] / o.weights[k-o.first]
		for j, w := range o.weights[:k-o.first] {
			rest[o.first+j] -= c[o.user] * w
		}
	}
	return c
}

// Coordinates is the inverse of Coefficients.
func (b *Basis) Coordinates(c []float64) []float64 {
	x := make([]float64, b.Dim())
	for _, o := range b.origins {
		vec.Axpy(x[o.first:][:len(o.weights)], c[o.user], o.weights)
	}
	return x
}

// UserForm returns, in the user's basis, the quadratic form whose matrix is m in this one.
func (b *Basis) UserForm(m dense.Matrix) dense.Matrix {
	for range 2 {
		rows := dense.New(b.userDim, m.Cols)
		for _, o := range b.origins {
			for j, w := range o.weights {
				vec.Axpy(rows.Row(o.user), w, m.Row(o.first+j))
			}
		}
		m = dense.Transposed(rows)
	}
	return m
}
