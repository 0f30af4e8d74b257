package tridiag

import "math"

// The Go twins of the assembly kernels.

// factorGo makes both eliminations.
func (f *twisted) factorGo() {
	eliminate := func(side []float64, i, previous int, e2 float64) {
		p0, a0 := f.row(side, previous)
		p, a := f.row(side, i)
		d := f.d[i]
		for j, shift := range f.shift[:len(p)] {
			ratio := e2 * p0[j]
			inverse := invert(d - shift - ratio)
			p[j], a[j] = inverse, (1+ratio*a0[j])*inverse
		}
	}
	for i, n := 0, len(f.d); i < n; i++ {
		eliminate(f.top, i, i-1, f.e2[i])
		eliminate(f.bottom, n-1-i, n-i, f.e2[n-i])
	}
}

// findTwistGo finds the row whose pivot γ is least when the eliminations meet there.
func (f *twisted) findTwistGo() {
	var least [lanes]float64
	for i, d := range f.d {
		p, _ := f.row(f.top, i-1)
		q, _ := f.row(f.bottom, i+1)
		above, below := f.e2[i], f.e2[i+1]
		for j, shift := range f.shift[:len(p)] {
			if size := math.Abs(d - shift - above*p[j] - below*q[j]); i == 0 || size < least[j] {
				least[j], f.twist[j] = size, float64(i)
			}
		}
	}
}

// spreadGo replaces the pivots of each elimination by z + step·z′ on its own
// side of the twist, and by 1 elsewhere.
func (f *twisted) spreadGo() {
	// floor keeps a z that dies away from becoming subnormal.
	const floor = 0x1p-300
	sweep := func(side []float64, i, direction int, couplings []float64) {
		var z, slope [lanes]float64
		for range f.d {
			p, a := f.row(side, i)
			e := couplings[i]
			for j, r := range f.twist[:len(p)] {
				if direction*(i-int(r)) <= 0 {
					z[j], p[j] = 1, 1
					continue
				}
				z[j] = floor - e*p[j]*z[j]
				slope[j] = a[j]*z[j] - e*p[j]*slope[j]
				p[j] = z[j] + f.step[j]*slope[j]
			}
			i += direction
		}
	}
	sweep(f.top, len(f.d)-1, -1, f.e[1:])
	sweep(f.bottom, 0, 1, f.e)
}

// joinGo puts the two sides of z together in top, and measures its residual.
func (f *twisted) joinGo() {
	var sum, partial, previous [lanes]float64
	for i, d := range f.d {
		upper, _ := f.row(f.top, i)
		lower, _ := f.row(f.bottom, i)
		e := f.e[i]
		for j, shift := range f.shift[:len(upper)] {
			z := upper[j] * lower[j]
			if math.Abs(z) < negligible {
				z = 0
			}
			r := partial[j] + e*z
			sum[j] += r * r
			upper[j], partial[j], previous[j] = z, e*previous[j]+(d-shift)*z, z
		}
	}
	for j, r := range partial {
		f.squares[j] = sum[j] + r*r
	}
}
