package infer

import (
	"math"
	"math/big"
)

// These were settled on simulated Gaussian rows: of diffusions on rings of 12, 14,
// 18 and 20, grids of 4×6 and 6×6, the 3- and 5-cubes, the Heawood and Shrikhande graphs,
// trees and random graphs, and of mirrors, circulants and blocks.
const (
	// level is about the chance that a true symmetry is refused for one entry that departs from it.
	level = 1e-3
	// halfTrust is the number of rows at which trust is ½.
	halfTrust = 1000
	// slack is the most nats of held-out likelihood that a group may lose, as a true one can by chance.
	slack = 8
	// parsimony is the most nats that a group is granted for having e times fewer free entries.
	parsimony = 10
	// tie is the difference below which the scores of a group and its subgroup count as equal.
	tie = 4
)

// verdict is what the rows say of a group, in nats.
type verdict struct {
	// gain is the rise in the held-out likelihood, and room how much less of it would still admit the group.
	gain, room float64
	// score is zero for the exact group, and negative for one that is not admitted.
	score float64
	// waived is the part of the price for its conjugates that a group need not
	// pay, since the order of the columns suggested it or a subgroup.
	waived float64
}

// trust rises from 0 to 1 with the rows. Few rows fit many wrong groups, so there
// a group must earn its place. Many rows refute a wrong one by far, so there it
// gets the benefit of the doubt.
func (m *moments) trust() float64 { return m.count / (m.count + halfTrust) }

// judge scores a group by its gain. A true one gains about ½ nat for each entry
// that it saves, and with no trust half of that is demanded. So is ln m, which
// is what the best of a group's m conjugates gains from the noise alone. With
// trust, ln|G| is granted instead: that still charges a subgroup for its index.
func (s *searcher) judge(o orbitals) verdict {
	if !s.alive() {
		return verdict{score: math.Inf(-1)}
	}
	// The likelihood of a refused group matters only if that may be the runner-up.
	excess := s.excess(o)
	if last := s.leaders[len(s.leaders)-1]; excess > 0 && len(s.leaders) > 1 && !s.close(last) && -excess <= last.score {
		return verdict{score: -excess}
	}
	gain, saved := s.gain(o)
	doubt := 1 - s.trust()
	// Heavy tails magnify every difference of likelihoods that is due to chance.
	earned := gain/s.dispersion - doubt*saved/4
	v := verdict{gain: gain, room: earned + s.trust()*slack}
	if v.room < 0 || excess > 0 {
		v.score = min(v.room, -max(excess, 0))
		return v
	}
	group, err := s.automorphisms(o.colors())
	if s.err = err; err != nil {
		return verdict{score: math.Inf(-1)}
	}
	logOrder := logarithm(group.Order())
	conjugates := o.logConjugates(logOrder)
	if s.suggesting {
		v.waived = max(0, conjugates-math.Log(float64(o.n)))
	} else if s.layout.waived > 0 && o.holds(s.layout.orbitals) {
		v.waived = min(conjugates, s.layout.waived)
	}
	fewer := float64(len(s.exact.sizes)) / float64(len(o.sizes))
	v.score = earned + s.trust()*(parsimony*math.Log(fewer)+logOrder) - doubt*(conjugates-v.waived)
	return v
}

// excess returns ½z² for the entry that is the most standard errors z from the
// mean of its orbit, less the most that chance explains. The likelihood alone
// would pass a few wrong entries for the sake of many right ones.
func (m *moments) excess(o orbitals) float64 {
	scale, _ := m.scales(o)
	squares := make([]float64, m.n)
	for i, s := range scale {
		squares[i] = s * s
	}
	means, noises := o.means(m.correlation, scale), o.means(m.noise, squares)
	var worst float64
	for i := range m.n {
		for j := range i + 1 {
			k := o.at(i, j)
			if pairs := o.sizes[k] / float64(1+min(i-j, 1)); pairs > 1 {
				d := m.correlation.At(i, j)*scale[i]*scale[j] - means[k]
				noise := max(noises[k], m.noise.At(i, j)*squares[i]*squares[j]) * (1 - 1/pairs)
				if d*d > worst*noise {
					worst = d * d / noise
				}
			}
		}
	}
	return worst/2 - math.Log(float64(m.n*(m.n+1)/2)/level)
}

// logConjugates estimates the logarithm of the number of ways in which a group of
// the given order can lie among the points: n! over the order of its normaliser.
// That exchanges orbits of one size, and holds the group and its centraliser.
func (o orbitals) logConjugates(logOrder float64) float64 {
	ways, _ := math.Lgamma(float64(o.n + 1))
	orbitsOfSize, centraliser := make([]float64, o.n+1), 0.0
	for _, i := range o.points() {
		size, fixed := o.sizes[o.at(i, i)], 0.0
		for j := range o.n {
			// The stabiliser of i fixes j if no other pair at i is in their orbit.
			if o.at(j, j) == o.at(i, i) && o.sizes[o.at(i, j)] == size {
				fixed++
			}
		}
		orbitsOfSize[int(size)]++
		ways -= math.Log(orbitsOfSize[int(size)])
		centraliser += math.Log(fixed)
	}
	return max(0, ways-max(logOrder, centraliser))
}

func logarithm(x *big.Int) float64 {
	var mantissa big.Float
	exponent := new(big.Float).SetInt(x).MantExp(&mantissa)
	m, _ := mantissa.Float64()
	return math.Log(m) + float64(exponent)*math.Ln2
}
