package eigenpairs

import (
	"gonum.org/v1/gonum/floats"

	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/dense"
)

// matrixFree iterates without forming M, for as long as that is cheaper than forming it.
func (p Problem) matrixFree(count int) (Pairs, bool) {
	lags := p.Operator.Lags()
	if lags == nil {
		return Pairs{}, false
	}
	// With more diagonals than this, a preconditioner costs more than the passes that it saves.
	maxWidth := min(p.Size/16, 32+p.Size/40)
	budget := max(count, 2) * (8 + p.Size/40)
	if CheckDense(p.Exclude.Cols) != nil {
		budget *= 4
	} else if reach(lags, 0.9) > maxWidth {
		// Where much of R lies far from the diagonal, the equations near it say too little.
		return Pairs{}, false
	}
	// An equation weighs a smooth change of the generator by the square of its lag.
	for lag := range lags {
		lags[lag] *= float64(lag * lag)
	}
	band := p.Operator.NearDiagonal(min(reach(lags, 0.95)+4, maxWidth))
	if band == nil {
		return Pairs{}, false
	}
	shift := p.shift(band.Largest())
	if !band.Factor(shift) {
		return Pairs{}, false
	}
	return p.davidson(count, band.Solve, shift, budget)
}

// reach returns the least lag up to which the given share of the energy off the diagonal lies.
func reach(lags []float64, share float64) int {
	left := share * floats.Sum(lags[1:])
	for lag := 1; lag < len(lags); lag++ {
		if left -= lags[lag]; left <= 0 {
			return lag
		}
	}
	return len(lags)
}

// factored iterates with the Cholesky factor of M as its preconditioner.
func (p Problem) factored(count int) (Pairs, bool) {
	d := p.Exclude.Cols
	m := dense.Borrow(d, d)
	defer m.Release()
	for _, margin := range []float64{1, 100} {
		p.Operator.Assemble(m.Matrix)
		var largest float64
		for i := range d {
			largest = max(largest, m.At(i, i))
		}
		shift := margin * p.shift(largest)
		for i := range d {
			m.Row(i)[i] += shift
		}
		if dense.Cholesky(m.Matrix) {
			return p.davidson(count, func(x dense.Matrix) { dense.SolveCholesky(m.Matrix, x) }, shift, max(count, 2)*(60+d/16))
		}
	}
	return Pairs{}, false
}

// shift returns what makes a computed semidefinite matrix definite, given its largest diagonal entry.
func (p Problem) shift(largest float64) float64 {
	return 16 * check.Eps * max(largest, p.Scale)
}
