// Package hermite holds series in the products of Hermite functions of several
// variables, and the Dunkl oscillator that acts on them.
//
// They span the polynomials times exp(−|x|²/2), as monomials do, but they are
// orthonormal, so that high degrees lose no digits to cancellation.
package hermite

import (
	"math"

	"github.com/commutant/commutant/internal/matrix/dense"
)

// Basis lists the products ψ_a(x_0)·ψ_b(x_1)·… by rising total degree.
type Basis struct {
	dim, degree int
	// terms has the degrees a, b, … of each product, one in each byte.
	terms []string
	index map[string]int
	// starts[m] is the first term of total degree m, and the last one counts them all.
	starts []int
}

func newBasis(dim, degree int) *Basis {
	b := &Basis{dim: dim, degree: degree, index: map[string]int{}, starts: []int{0}}
	term := make([]byte, dim)
	var list func(axis, rest int)
	list = func(axis, rest int) {
		if axis == dim-1 {
			term[axis] = byte(rest)
			b.index[string(term)], b.terms = len(b.terms), append(b.terms, string(term))
			return
		}
		for m := range rest + 1 {
			term[axis] = byte(m)
			list(axis+1, rest-m)
		}
	}
	for m := range degree + 1 {
		list(0, m)
		b.starts = append(b.starts, len(b.terms))
	}
	return b
}

// lines returns, for each total degree, the sets of terms that a rotation of the
// plane of axis 0 and another mixes. In each, the degree along axis 0 rises from zero.
func (b *Basis) lines(axis int) [][][]int {
	lines := make([][][]int, b.degree+1)
	for m := range lines {
		for _, first := range b.terms[b.starts[m]:b.starts[m+1]] {
			if first[0] > 0 {
				continue
			}
			term, line := []byte(first), make([]int, int(first[axis])+1)
			for k := range line {
				term[0], term[axis] = byte(k), first[axis]-byte(k)
				line[k] = b.index[string(term)]
			}
			lines[m] = append(lines[m], line)
		}
	}
	return lines
}

// rotations returns the orthogonal matrices by which a plane rotation acts on
// lines of each degree. Each is a compression of the one before it times the
// rotation itself, so errors do not grow.
func rotations(cos, sin float64, degree int) []dense.Matrix {
	all, root := []dense.Matrix{dense.Identity(1)}, make([]float64, degree+1)
	for m := 1; m <= degree; m++ {
		root[m] = math.Sqrt(float64(m))
		r := dense.New(m+1, m+1)
		for i := range m {
			for j, v := range all[m-1].Row(i) {
				v /= float64(m)
				r.Row(i + 1)[j+1] += root[i+1] * root[j+1] * cos * v
				r.Row(i + 1)[j] += root[i+1] * root[m-j] * sin * v
				r.Row(i)[j+1] -= root[m-i] * root[j+1] * sin * v
				r.Row(i)[j] += root[m-i] * root[m-j] * cos * v
			}
		}
		all = append(all, r)
	}
	return all
}
