package stability_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/generators"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/stability"
)

// projector returns the one onto the given columns.
func projector(vectors *mat.Dense, columns []int) *mat.Dense {
	n, _ := vectors.Dims()
	v := kit.Fill(n, len(columns), func(i, k int) float64 { return vectors.At(i, columns[k]) })
	return kit.Mul(v, v.T())
}

func TestProjectorAndEnergyBounds(t *testing.T) {
	random, s := kit.Rand(3), shares{}
	for range 1500 {
		sectors, labels := kit.Sectors(random, 2+random.IntN(2), 2)
		n := len(labels)
		q := kit.Join(sectors)
		a := kit.Symmetric(random, n)
		inside := kit.Fill(n, n, func(i, j int) float64 { return a.At(i, j) * kit.Indicator(labels[i] == labels[j]) })
		e := kit.Scale(random.Float64()/2, kit.Add(1, a, -1, inside))
		values, _ := kit.Eigen(kit.Add(1, inside, 1, e))
		inside = kit.Add(1, inside, 0.01-values[0], kit.Eye(n))
		invariant, r := kit.Mul(q, inside, q.T()), kit.Mul(q, kit.Add(1, inside, 1, e), q.T())

		// The cluster is the k strongest modes that lie in sector 0.
		_, size := sectors[0].Dims()
		k := 1 + random.IntN(size)
		_, before := kit.Eigen(invariant)
		_, after := kit.Eigen(r)
		var cluster []int
		for j := n - 1; len(cluster) < k; j-- {
			if kit.Norm(kit.Mul(sectors[0].T(), before.ColView(j))) > 0.5 {
				cluster = append(cluster, j)
			}
		}
		change := kit.Add(1, projector(after, cluster), -1, projector(before, cluster))
		b, energy := kit.Must(stability.BoundBlockwise(r, sectors, 0, k)), math.Abs(kit.Inner(r, change))
		assert.InDelta(t, kit.Norm2(e), b.Coupling, 1e-9)
		assert.InDelta(t, kit.Norm2(e.Slice(0, size, 0, n)), b.Leakage, 1e-9)
		assert.InDelta(t, b.Leakage, kit.Must(stability.Invariance(r, sectors[0])).Leakage, 1e-9)
		s.add("projector", kit.Norm2(change), b.Projector)
		s.add("energy", energy, b.Energy)
		s.add("Frobenius energy", energy, b.FrobeniusEnergy)
		s.add("linear energy", energy, b.LinearEnergy)

		j := random.IntN(n)
		s.add("approximate KLT", kit.Norm2(kit.Add(1, projector(after, []int{j}), -1, projector(before, []int{j}))),
			kit.Must(stability.BoundKLT(r, invariant, n-1-j, 1)))
	}
	s.check(t, 5)
}

func TestFrobeniusEnergyBoundNeedsItsFactorOfFour(t *testing.T) {
	r := mat.NewDense(3, 3, []float64{1, 0.05, -0.05, 0.05, 2, 0.4, -0.05, 0.4, 2})
	b := kit.Must(stability.BoundBlockwise(r, kit.Must(generators.Sectors(3, []int{0}, []int{1}, []int{2})), 0, 1))
	values, _ := kit.Eigen(r)
	assert.InDeltaSlice(t, []float64{1, 0.412}, []float64{b.Separation, b.Coupling}, 1e-3)
	assert.InDeltaSlice(t, []float64{0.00822, 0.00704}, []float64{1 - values[0], b.FrobeniusEnergy.Value / 4}, 1e-5)
	assert.True(t, b.FrobeniusEnergy.Holds)
}

func TestTiedClusterDoesNotHold(t *testing.T) {
	assert.False(t, kit.Must(stability.BoundBlockwise(kit.Eye(2), kit.Must(generators.Sectors(2, []int{0}, []int{1})), 0, 1)).Projector.Holds)
	assert.Equal(t, stability.Bound{Value: 1}, kit.Must(stability.BoundKLT(kit.Eye(2), kit.Eye(2), 0, 1)))
	assert.Equal(t, stability.Bound{Holds: true}, kit.Must(stability.BoundKLT(kit.Diag(1, 3), kit.Eye(2), 0, 2)))
}

func TestSectorResidualAddsUpToTheCommutator(t *testing.T) {
	random := kit.Rand(4)
	for range 200 {
		sectors, labels := kit.Sectors(random, 1+random.IntN(4), 3)
		r, charges := kit.Symmetric(random, len(labels)), kit.Vector(random, len(sectors))
		c := mat.NewDense(len(labels), len(labels), nil)
		for k, v := range sectors {
			c = kit.Add(1, c, charges[k], kit.Mul(v, v.T()))
		}
		assert.InDelta(t, math.Pow(kit.Norm(kit.Bracket(c, r)), 2), mat.Sum(kit.Must(stability.SectorResidual(r, sectors, charges))), 1e-9)
	}
}

func TestPartialInvariance(t *testing.T) {
	// Swapping 0 and 1 keeps the block of the first three variables, but not their coupling to the fourth.
	r := mat.NewDense(4, 4, []float64{2, 1, 0.5, 0.3, 1, 2, 0.5, -0.4, 0.5, 0.5, 3, 0, 0.3, -0.4, 0, 1})
	swap := mat.NewDense(4, 4, []float64{0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1})
	three := kit.Eye(4).Slice(0, 4, 0, 3)
	p := kit.Must(stability.Invariance(r, three, swap))
	assert.True(t, p.Invariant)
	assert.InDelta(t, 0.5, p.Leakage, 1e-15)
	assert.InDelta(t, 0.5, kit.Must(stability.Invariance(r, three, swap, generators.Shift(4))).Escape, 1e-15)
	p = kit.Must(stability.Invariance(r, kit.Eye(4), swap))
	assert.False(t, p.Invariant)
	assert.InDelta(t, kit.Norm(kit.Bracket(r, swap))/kit.Norm(r)/2, p.Residual, 1e-15)
}

func TestCouplingsCarryTheirUnit(t *testing.T) {
	sectors := kit.Must(generators.Sectors(2, []int{0}, []int{1}))
	for _, unit := range []float64{0x1p-100, 1, 0x1p100} {
		r := kit.Scale(unit, mat.NewDense(2, 2, []float64{9, 2, 2, 1}))
		assert.InEpsilon(t, 2*unit, kit.Must(stability.Invariance(r, sectors[0])).Leakage, 1e-14)
		assert.InEpsilon(t, 36*unit*unit, kit.Must(stability.SectorResidual(r, sectors, []float64{0, 3})).At(0, 1), 1e-14)
		b := kit.Must(stability.BoundBlockwise(r, sectors, 0, 1))
		assert.InEpsilonSlice(t, []float64{2 * unit, 2 * unit, 8 * unit, math.Sqrt(5) * unit}, []float64{b.Leakage, b.Coupling, b.Separation, b.Energy.Value}, 1e-14)
	}
}
