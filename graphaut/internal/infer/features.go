package infer

import (
	"math"
	"slices"

	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/matrix/dense"
)

// features describe a covariance by numbers that all have about the same noise.
type features struct {
	// links are Fisher's z of the correlations and of the partial correlations,
	// less their means, with zeros on the diagonal.
	links [2]dense.Matrix
	// variances has the squared differences between the columns' log variances, halved.
	variances dense.Matrix
	// unlike adds the squared distances between their sorted links. No symmetry
	// takes a column to one that is unlike it.
	unlike dense.Matrix
}

// features returns those of the covariance averaged over a group.
func (m *model) features(o orbitals) *features {
	n := m.n
	scale, _ := m.scales(o)
	covariance := estimate(m.correlation, o, scale, 0)
	factor, precision := estimate(m.correlation, o, scale, min(m.shrinkage(o), 1)), dense.Identity(n)
	if dense.Cholesky(factor) {
		dense.SolveCholesky(factor, precision)
	}
	f := &features{links: [2]dense.Matrix{links(covariance, o), links(precision, o)}, variances: dense.New(n, n)}
	logVariance := make([]float64, n)
	for _, i := range o.points() {
		largest := math.Inf(-1)
		for j, v := range m.logDeviation {
			if o.at(j, j) == o.at(i, i) {
				largest = max(largest, v)
			}
		}
		for j := range n {
			if o.at(j, j) == o.at(i, i) {
				logVariance[j] = 2*largest + math.Log(covariance.At(i, i))
			}
		}
	}
	for i, a := range logVariance {
		for j, b := range logVariance {
			f.variances.Set(i, j, (a-b)*(a-b)/2)
		}
	}
	f.unlike = f.variances.Clone()
	for _, link := range f.links {
		sorted := link.Clone()
		for i := range n {
			slices.Sort(sorted.Row(i))
		}
		addDistances(f.unlike, sorted, sorted)
	}
	return f
}

// links returns the links of an invariant matrix, exactly equal on each orbit.
func links(r dense.Matrix, o orbitals) dense.Matrix {
	z, mean := make([]float64, len(o.sizes)), 0.0
	for i := range o.n {
		for j := range i {
			k := o.at(i, j)
			if z[k] == 0 {
				z[k] = math.Atanh(max(ridge-1, min(1-ridge, r.At(i, j)/math.Sqrt(r.At(i, i)*r.At(j, j)))))
			}
			mean += z[k] / float64(o.n*(o.n-1)/2)
		}
	}
	for k := range z {
		z[k] -= mean
	}
	for i := range o.n {
		z[o.at(i, i)] = 0
	}
	return o.matrix(z)
}

// addDistances adds to dst[i][j] the squared distance from row i of a to row j of b.
func addDistances(dst, a, b dense.Matrix) {
	dense.Mul(dst, -2, a, dense.N, b, dense.T, 1)
	squares := make([]float64, b.Rows)
	for j := range squares {
		squares[j] = vec.Dot(b.Row(j), b.Row(j))
	}
	for i := range a.Rows {
		own, row := vec.Dot(a.Row(i), a.Row(i)), dst.Row(i)
		for j, square := range squares {
			row[j] += own + square
		}
	}
}

// strength returns how far the links of a pair stand out.
func (f *features) strength(i, j int) float64 {
	a, b := f.links[0].At(i, j), f.links[1].At(i, j)
	return a*a + b*b
}
