package graphaut_test

import (
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
)

// meeting joins the triples that share a member.
func meeting(triples [][3]int) edges {
	return rule(len(triples), func(i, j int) bool {
		return slices.ContainsFunc(triples[i][:], func(x int) bool { return slices.Contains(triples[j][:], x) })
	})
}

// steiner is the block graph of a random Steiner triple system, found by Stinson's hill climbing.
func steiner(random *rand.Rand, points int) edges {
	var triples [][3]int
	holding := func(x, y int) int {
		return slices.IndexFunc(triples, func(t [3]int) bool { return slices.Contains(t[:], x) && slices.Contains(t[:], y) })
	}
	for len(triples) < points*(points-1)/6 {
		x := random.IntN(points)
		free := slices.DeleteFunc(random.Perm(points), func(y int) bool { return y == x || holding(x, y) >= 0 })
		if len(free) < 2 {
			continue
		}
		if k := holding(free[0], free[1]); k >= 0 {
			triples = slices.Delete(triples, k, k+1)
		}
		triples = append(triples, [3]int{x, free[0], free[1]})
	}
	return meeting(triples)
}

// switchedLatin is the graph of the addition table modulo an even n, with some 2×2 subsquares switched.
func switchedLatin(random *rand.Rand, n, switches int) edges {
	cells := make([][3]int, n*n)
	for k := range cells {
		cells[k] = [3]int{k / n, n + k%n, 2*n + (k/n+k%n)%n}
	}
	for range switches {
		i, j := random.IntN(n/2), random.IntN(n/2)
		for _, row := range []int{i, i + n/2} {
			a, b := &cells[row*n+j][2], &cells[row*n+j+n/2][2]
			*a, *b = *b, *a
		}
	}
	return meeting(cells)
}

// multipede has a pair of vertices for each unknown bit, and a gadget for each
// random equation in three of them. Its symmetries include the solutions.
func multipede(random *rand.Rand, unknowns, equations int) edges {
	e := edges{n: 2*unknowns + 4*equations}
	for q := range equations {
		for side, x := range random.Perm(unknowns)[:3] {
			for k, even := range []int{0, 3, 5, 6} {
				e.list = append(e.list, [2]int{2*unknowns + 4*q + k, 2*x + even>>side&1})
			}
		}
	}
	return e
}

// doubledHadamard is the graph of [A B; A −B], where A is Paley's Hadamard matrix
// for a prime q ≡ 3 mod 4, and B is A with its rows shuffled.
func doubledHadamard(random *rand.Rand, q int) edges {
	negative := func(i, j int) bool {
		return i > 0 && (j == 0 || big.Jacobi(big.NewInt(int64(i-j+q)), big.NewInt(int64(q))) < 0)
	}
	m, rows := q+1, random.Perm(q+1)
	return rule(8*m, func(u, v int) bool {
		if u < 4*m || v >= 4*m {
			return u^v == 1
		}
		i, j, opposite := v/2, u/2-2*m, (u^v)&1 == 1
		if j < m {
			return negative(i%m, j) == opposite
		}
		return negative(rows[i%m], j-m) != (i >= m) == opposite
	})
}

// hall is the incidence graph of the Hall plane of order 16. It is the plane over
// GF(16), with the lines whose slope is in GF(4) or infinite replaced by the cosets of a·GF(4)².
func hall() edges {
	times := func(a, b int) (product int) {
		for ; b > 0; b &= b - 1 {
			product ^= a << bits.TrailingZeros(uint(b))
		}
		for product > 15 {
			product ^= 0b10011 << (bits.Len(uint(product)) - 5)
		}
		return product
	}
	subfield := []int{0, 1, 6, 7}
	var spread [][]int // subspaces, of points 16x + y
	for a := range 16 {
		var line, replacement []int
		for x := range 16 {
			line = append(line, 16*x+times(a, x))
			replacement = append(replacement, 16*times(a, subfield[x/4])+times(a, subfield[x%4]))
		}
		if slices.Sort(replacement); a > 0 && !slices.ContainsFunc(spread, func(s []int) bool { return slices.Equal(s, replacement) }) {
			spread = append(spread, replacement)
		}
		if !slices.Contains(subfield, a) {
			spread = append(spread, line)
		}
	}
	e := edges{n: 274} // vertex 273 is the line at infinity
	for k, subspace := range spread {
		e.list = append(e.list, [2]int{256 + k, 273})
		var covered [256]bool
		for shift := range covered {
			if covered[shift] {
				continue
			}
			for _, point := range subspace {
				covered[point^shift], e.list = true, append(e.list, [2]int{point ^ shift, e.n})
			}
			e.list, e.n = append(e.list, [2]int{256 + k, e.n}), e.n+1
		}
	}
	return e
}

// preferentialTree joins each new vertex to an end of a random edge. Edge k leads from vertex k+1 to its parent.
func preferentialTree(random *rand.Rand, n int) edges {
	e := edges{n: n, list: [][2]int{{1, 0}}}
	for v := 2; v < n; v++ {
		e.list = append(e.list, [2]int{v, e.list[random.IntN(v-1)][random.IntN(2)]})
	}
	return e
}
