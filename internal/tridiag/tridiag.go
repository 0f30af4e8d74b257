// Package tridiag solves the eigenproblem of a symmetric tridiagonal matrix T,
// given by its diagonal d and its off-diagonal e, one shorter.
//
// Inputs are finite and are not changed. Eigenvalues ascend, and each
// eigenvector is a row of the destination, whose old contents do not matter.
// Eigenvalues and residuals are right to a small multiple of ε‖T‖.
package tridiag

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/commutant/commutant/internal/check"
	"github.com/commutant/commutant/internal/dense"
)

const eps = check.Eps

var (
	errValues   = fmt.Errorf("%w: tridiagonal eigenvalues", check.ErrNoConvergence)
	errVectors  = fmt.Errorf("%w: tridiagonal eigenvectors", check.ErrNoConvergence)
	errOverflow = fmt.Errorf("%w: an eigenvalue overflows; scale the matrix down", check.ErrNotFinite)
)

// Values returns all eigenvalues.
func Values(d, e []float64) ([]float64, error) {
	values := make([]float64, len(d))
	for lo, hi := 0, 0; lo < len(d); lo = hi {
		hi = blockEnd(d, e, lo)
		t := normalize(d[lo:hi], e[lo:hi-1])
		if err := t.allValues(values[lo:hi]); err != nil {
			return nil, err
		}
		if err := t.restore(values[lo:hi]); err != nil {
			return nil, err
		}
	}
	slices.Sort(values)
	return values, nil
}

// Eigen returns all eigenvalues and stores the eigenvectors in the n×n matrix
// vectors. They are orthogonal to 1e-12.
//
// It takes O(n²) time and O(n) memory, unless the eigenvalues cluster; then it
// works as Divide does.
func Eigen(vectors dense.Matrix, d, e []float64) ([]float64, error) {
	return byBlocks(vectors, d, e, func(values []float64, vectors dense.Matrix, d, e []float64) error {
		t := normalize(d, e)
		if t.allValues(values) == nil && !clustered(values) && t.vectors(vectors, values) {
			return t.restore(values)
		}
		return divide(values, vectors, d, e)
	})
}

// Divide is Eigen by divide and conquer. It takes up to O(n³) time, nearly all
// of it in matrix products, and O(n²) memory. Its eigenvectors are orthogonal
// to a small multiple of ε.
func Divide(vectors dense.Matrix, d, e []float64) ([]float64, error) {
	return byBlocks(vectors, d, e, divide)
}

// Select returns eigenvalues first, …, first+k−1 and stores their eigenvectors
// in the k×n matrix vectors. They are orthogonal to 1e-12.
//
// It takes O(nk) time, and O(n) more for each pair of close eigenvalues.
func Select(vectors dense.Matrix, d, e []float64, first int) ([]float64, error) {
	n, k := len(d), vectors.Rows
	switch k {
	case 0:
		return nil, nil
	case n:
		return Eigen(vectors, d, e)
	}
	// Past a quarter of the spectrum, bisection costs more than finding all of it.
	if 4*k < n {
		t := normalize(d, e)
		if values := t.bisect(first, k); t.vectors(vectors, values) {
			return values, t.restore(values)
		}
		if check.Entries("basis", n, n) != nil {
			return nil, errVectors
		}
	}
	all := dense.New(n, n)
	values, err := Eigen(all, d, e)
	if err != nil {
		return nil, err
	}
	for i := range k {
		copy(vectors.Row(i), all.Row(first+i))
	}
	return values[first : first+k], nil
}

// A blockSolver finds all eigenpairs of a matrix, in any order.
type blockSolver func(values []float64, vectors dense.Matrix, d, e []float64) error

// byBlocks solves each uncoupled block of T on its own and sorts the pairs.
func byBlocks(vectors dense.Matrix, d, e []float64, solve blockSolver) ([]float64, error) {
	values := make([]float64, len(d))
	for lo, hi := 0, 0; lo < len(d); lo = hi {
		hi = blockEnd(d, e, lo)
		for i := lo; i < hi; i++ {
			clear(vectors.Row(i)[:lo])
			clear(vectors.Row(i)[hi:])
		}
		if hi == lo+1 {
			values[lo] = d[lo]
			vectors.Set(lo, lo, 1)
		} else if err := solve(values[lo:hi], vectors.Slice(lo, hi, lo, hi), d[lo:hi], e[lo:hi-1]); err != nil {
			return nil, err
		}
	}
	sortPairs(values, vectors)
	return values, nil
}

// blockEnd returns the end of the block that starts at lo. A coupling counts as
// zero only beside its own diagonal entries, so small blocks keep their digits.
func blockEnd(d, e []float64, lo int) int {
	for i := lo; i < len(d)-1; i++ {
		if math.Abs(e[i]) <= eps/2*math.Sqrt(math.Abs(d[i]))*math.Sqrt(math.Abs(d[i+1])) {
			return i + 1
		}
	}
	return len(d)
}

// sortPairs sorts values and moves the rows of vectors with them.
func sortPairs(values []float64, vectors dense.Matrix) {
	if slices.IsSorted(values) {
		return
	}
	source := make([]int, len(values))
	ascending(source, values)
	spare := make([]float64, vectors.Cols)
	for start := range source {
		if source[start] == start {
			continue
		}
		value, i := values[start], start
		copy(spare, vectors.Row(start))
		for source[i] != start {
			from := source[i]
			values[i], source[i] = values[from], i
			copy(vectors.Row(i), vectors.Row(from))
			i = from
		}
		values[i], source[i] = value, i
		copy(vectors.Row(i), spare)
	}
}

// ascending fills order with the indices of values, from the least value up.
func ascending(order []int, values []float64) {
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int {
		switch {
		case values[i] < values[j]:
			return -1
		case values[i] > values[j]:
			return 1
		}
		return cmp.Compare(i, j)
	})
}
