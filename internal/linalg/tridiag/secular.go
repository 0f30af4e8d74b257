package tridiag

import "math"

// secular is the equation f(λ) = 1 + Σ weights[i]/(poles[i] − λ) = 0, with
// strictly ascending poles and positive weights. Root j lies just above pole j.
type secular struct{ poles, weights []float64 }

// root is origin + offset, where origin is the nearer pole. In that form its
// distance from every pole is known to full relative precision.
type root struct{ origin, offset float64 }

// above returns the root minus x.
func (r root) above(x float64) float64 { return r.origin - x + r.offset }

// sum returns the terms [lo, hi) of f at r, and their derivative.
func (s secular) sum(lo, hi int, r root) (value, slope float64) {
	weights := s.weights[lo:hi]
	for i, pole := range s.poles[lo:hi] {
		inverse := 1 / (pole - r.origin - r.offset)
		term := weights[i] * inverse
		value += term
		slope += term * inverse
	}
	return value, slope
}

// solve returns root j and reports whether the iteration converged.
//
// Each step solves a model of f that has the two poles beside the root and
// agrees with f in value and slope (Li's middle way and fixed weight methods).
// A step that leaves the bracket is replaced by bisection.
func (s secular) solve(j int) (root, bool) {
	const maxSteps = 400
	k := len(s.poles)
	if k == 1 {
		return root{s.poles[0], s.weights[0]}, true
	}
	last, left := j == k-1, min(j, k-2)
	gap := s.poles[left+1] - s.poles[left]
	low, high := 0.0, gap
	if last {
		high = 0
		for _, w := range s.weights {
			high += 2 * w
		}
	}
	r := root{s.poles[j], high / 2}
	fixedWeight, previous := false, 0.0
	for step := range maxSteps {
		psi, psiSlope := s.sum(0, left, r)
		phi, phiSlope := s.sum(left+2, k, r)
		w1, w2 := s.weights[left], s.weights[left+1]
		d1, d2 := -r.above(s.poles[left]), -r.above(s.poles[left+1])
		t1, t2 := w1/d1, w2/d2
		f := 1 + psi + phi + t1 + t2
		// After a Newton step this small the error is below ε.
		if newton := f / (psiSlope + phiSlope + t1/d1 + t2/d2); math.Abs(newton) <= 0x1p-28*math.Abs(r.offset) {
			return root{r.origin, r.offset - newton}, true
		}
		if math.Abs(f) <= eps*(1-psi+phi-t1+math.Abs(t2)) {
			return r, true
		}
		switch {
		case f > 0:
			high = r.offset
		case step == 0 && !last:
			r = root{s.poles[j+1], -gap / 2}
			low, high = r.offset, 0
		default:
			low = r.offset
		}

		fromLeft := r.origin == s.poles[left]
		if f*previous > 0 && math.Abs(f) > math.Abs(previous)/10 {
			fixedWeight = !fixedWeight
		}
		previous = f
		if fixedWeight && fromLeft {
			psiSlope, phiSlope = 0, psiSlope+phiSlope
		} else if fixedWeight {
			psiSlope, phiSlope = psiSlope+phiSlope, 0
		}
		c := 1 + psi + phi - d1*psiSlope - d2*phiSlope
		next := twoPoleRoot(c, w1+d1*d1*psiSlope, w2+d2*d2*phiSlope, gap, fromLeft, last)
		if !(low < next && next < high) {
			if next = (low + high) / 2; next == low || next == high {
				return r, true
			}
		}
		r.offset = next
	}
	return r, false
}

// twoPoleRoot solves c + w1/(p − x) + w2/(p + gap − x) = 0, where p is 0 if
// fromLeft and −gap if not. It returns the root between the poles, or the one
// beyond them.
func twoPoleRoot(c, w1, w2, gap float64, fromLeft, beyond bool) float64 {
	// The equation is c·x² − a·x + b = 0.
	a, b := w1+w2-c*gap, -w2*gap
	if fromLeft {
		a, b = w1+w2+c*gap, w1*gap
	}
	h := c*gap - w1 + w2
	radical := math.Sqrt(h*h + 4*w1*w2)
	if !beyond {
		radical = -radical
	}
	if a*radical >= 0 {
		return (a + radical) / (2 * c)
	}
	return 2 * b / (a - radical)
}

// exactWeight returns the weight of pole i for which roots are the exact roots.
// Eigenvectors built from it are orthogonal however close the roots lie (Gu and
// Eisenstat).
func (s secular) exactWeight(i int, roots []root) float64 {
	pole, k := s.poles[i], len(roots)
	w := roots[k-1].above(pole)
	for j, other := range s.poles[:i] {
		w *= roots[j].above(pole) / (other - pole)
	}
	roots = roots[i:]
	for j, other := range s.poles[i+1:] {
		w *= roots[j].above(pole) / (other - pole)
	}
	return w
}
