package dense

// strip is the work of the one product kernel: c = alpha·a·b + beta·c, where c has
// m rows, no more than the kernel's geometry allows, and n columns. None of m, n
// and k is zero. With beta = 0, c is not read.
//
// The factors may be packed or in place. For panels of w columns,
//
//	a(i, p) = a[i·aRow + p·aStep]
//	b(p, j) = b[j/w·bPanel + p·bStep + j%w]
//
// Each entry is summed in order of p, so it does not depend on how c is cut up.
type strip struct {
	m, n, k       int
	alpha, beta   float64
	a, b, c       []float64
	aRow, aStep   int
	bStep, bPanel int
	cRow          int
}

// geometry holds the sizes that suit a kernel.
type geometry struct {
	rows    int // of a strip
	panel   int // columns of b that the kernel takes at once
	columns int // of packed b that stay in the second-level cache
}

var portableGeometry = geometry{rows: 4, panel: 4, columns: 128}

// stripGo is the Go twin of the assembly kernels, for panels of the given width.
func stripGo(s *strip, panel int) {
	for j0, start := 0, 0; j0 < s.n; j0, start = j0+panel, start+s.bPanel {
		width := min(panel, s.n-j0)
		for i := range s.m {
			a, c := s.a[i*s.aRow:], s.c[i*s.cRow+j0:][:width]
			j := 0
			for ; j+4 <= width; j += 4 {
				for col, sum := range fourSums(a, s.aStep, s.b[start+j:], s.bStep, s.k) {
					c[j+col] = combine(s.alpha, sum, s.beta, c[j+col])
				}
			}
			for ; j < width; j++ {
				var sum float64
				for p := range s.k {
					sum += a[p*s.aStep] * s.b[start+j+p*s.bStep]
				}
				c[j] = combine(s.alpha, sum, s.beta, c[j])
			}
		}
	}
}

// fourSums returns the products of a row of a with four columns of b.
// With a larger tile, or inlined, the compiler runs out of registers.
//
//go:noinline
func fourSums(a []float64, aStep int, b []float64, bStep, k int) [4]float64 {
	var s0, s1, s2, s3 float64
	for p, q := 0, 0; k > 0; p, q, k = p+aStep, q+bStep, k-1 {
		x, row := a[p], b[q:q+4:q+4]
		s0 += x * row[0]
		s1 += x * row[1]
		s2 += x * row[2]
		s3 += x * row[3]
	}
	return [4]float64{s0, s1, s2, s3}
}

// combine returns alpha·sum + beta·old, and ignores old if beta is zero.
func combine(alpha, sum, beta, old float64) float64 {
	if beta == 0 {
		return alpha * sum
	}
	return alpha*sum + float64(beta*old)
}
