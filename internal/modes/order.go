package modes

import (
	"cmp"
	"slices"

	"github.com/commutant/commutant/internal/dense"
	"github.com/commutant/commutant/internal/eigen"
	"github.com/commutant/commutant/internal/vec"
)

// Order sorts the variances of modes of length n into falling order, and
// returns the mode that belongs at each place. Modes whose variances agree to
// rounding, or within their doubt, keep their order. doubt may be nil.
// Variances that are negative by no more than that become zero.
func Order(variances, doubt []float64, n int) []int {
	floor := noise(n) * vec.MaxAbs(variances)
	margin := func(k int) float64 {
		if doubt == nil {
			return floor
		}
		return floor + doubt[k]
	}
	order := make([]int, len(variances))
	for k, v := range variances {
		if order[k] = k; -margin(k) <= v && v <= 0 {
			variances[k] = 0
		}
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(variances[b]+margin(b), variances[a]+margin(a)) })
	for lo := 0; lo < len(order); {
		hi, bottom := lo, variances[order[lo]]
		for ; hi < len(order) && variances[order[hi]]+margin(order[hi]) >= bottom; hi++ {
			bottom = min(bottom, variances[order[hi]]-margin(order[hi]))
		}
		slices.Sort(order[lo:hi])
		lo = hi
	}
	slices.Sort(variances)
	slices.Reverse(variances)
	return order
}

// PermuteRows moves row order[k] of m to place k, for every k.
func PermuteRows(m dense.Matrix, order []int) {
	spare, done := make([]float64, m.Cols), make([]bool, len(order))
	for start, from := range order {
		if done[start] || from == start {
			continue
		}
		copy(spare, m.Row(start))
		k := start
		for ; order[k] != start; k = order[k] {
			copy(m.Row(k), m.Row(order[k]))
			done[k] = true
		}
		copy(m.Row(k), spare)
		done[k] = true
	}
}

// Variances returns uᵀRu for each row u of vectors.
func Variances(vectors, r dense.Matrix) []float64 {
	images := dense.Product(vectors, dense.N, r, dense.N)
	variances := make([]float64, vectors.Rows)
	for k := range variances {
		variances[k] = vec.Dot(images.Row(k), vectors.Row(k))
	}
	return variances
}

// KLT returns the eigenvectors of the symmetric matrix r by falling eigenvalue. It overwrites r.
func KLT(r dense.Matrix) (Modes, error) {
	vec.Scale(r.Data, -1, r.Data)
	values, vectors, err := eigen.Symmetric(r)
	if err != nil {
		return Modes{}, err
	}
	vec.Scale(values, -1, values)
	Order(values, nil, r.Rows)
	dense.FixSigns(vectors)
	return Modes{Vectors: vectors, Variances: values}, nil
}
