package eigenpairs

import (
	"sort"

	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/linalg/eigen"
	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/dense"
	"github.com/commutant/commutant/internal/recovery/commutator"
)

// clusterShare is the share of the largest value below which values form the cluster that is refined.
const clusterShare = 1e-6

// all returns every pair. An eigensolver is accurate only next to the largest
// value that it sees, so the cluster of small values is solved anew from its
// commutators, and then the cluster within that one.
func (p Problem) all() (Pairs, error) {
	m := commutator.Matrix(p.Operator, p.Exclude.Cols)
	p.deflate(m)
	values, vectors, err := eigen.Symmetric(m)
	if err != nil {
		return Pairs{}, err
	}
	values, vectors = values[p.Exclude.Rows:], vectors.RowSlice(p.Exclude.Rows, m.Rows)

	top := max(values[len(values)-1], p.Scale)
	rounding := check.Eps * check.Eps * top
	cluster := sort.SearchFloat64s(values, clusterShare*top)
	for size := cluster; size > 0 && top > rounding; size = sort.SearchFloat64s(values[:size], clusterShare*top) {
		if err := p.refine(values, vectors, size, top); err != nil {
			return Pairs{}, err
		}
		top = values[size-1]
	}
	if cluster > 0 {
		small := vectors.RowSlice(0, cluster)
		copy(values, p.Operator.Apply(dense.New(cluster, m.Cols), small))
	}
	for k, v := range values {
		values[k] = max(v, 0)
	}
	return sorted(values, vectors), nil
}

// deflate replaces m by PmP − τ·ZᵀZ, where Z is Exclude and P projects it out,
// so that the rows of Z become the lowest eigenvectors.
func (p Problem) deflate(m dense.Matrix) {
	z := p.Exclude
	if z.Rows == 0 {
		return
	}
	tau := max(vec.MaxAbs(m.Data), p.Scale)
	y := dense.Product(z, dense.N, m, dense.N)
	inner := dense.Product(y, dense.N, z, dense.T)
	for k := range z.Rows {
		inner.Row(k)[k] -= tau
	}
	dense.Mul(y, -0.5, inner, dense.N, z, dense.N, 1)
	dense.Mul(m, -1, z, dense.T, y, dense.N, 1)
	dense.Mul(m, -1, y, dense.T, z, dense.N, 1)
	dense.Mirror(m)
}

// refine corrects the first size pairs, whose values are wrong by the rounding of top.
func (p Problem) refine(values []float64, vectors dense.Matrix, size int, top float64) error {
	cluster, rest := vectors.RowSlice(0, size), vectors.RowSlice(size, vectors.Rows)
	applied := dense.New(size, vectors.Cols)
	energies := p.Operator.Apply(applied, cluster)

	// One Newton step turns the cluster against the rest. It leaves out values
	// so close that the turn would not be small: rounding cannot tell those apart.
	turn := dense.Product(applied, dense.N, rest, dense.T)
	for i := range size {
		row := turn.Row(i)
		for j, v := range values[size:] {
			if gap := v - values[i]; gap > 1e-2*clusterShare*top {
				row[j] /= gap
			} else {
				row[j] = 0
			}
		}
	}
	inner := dense.Product(applied, dense.N, cluster, dense.T)
	turned := cluster.Clone()
	dense.Mul(turned, -1, turn, dense.N, rest, dense.N, 1)
	dense.Mul(rest, 1, turn, dense.T, cluster, dense.N, 1)

	for i, energy := range energies {
		inner.Set(i, i, energy)
	}
	dense.Mirror(inner)
	refined, rotation, err := eigen.Symmetric(inner)
	if err != nil {
		return err
	}
	copy(values, refined)
	dense.Mul(cluster, 1, rotation, dense.N, turned, dense.N, 0)
	return nil
}
