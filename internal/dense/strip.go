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

var portableGeometry = geometry{rows: 2, panel: 4, columns: 128}

// stripGo is the Go twin of the assembly kernels, for panels of the given width.
func stripGo(s *strip, panel int) {
	for j0, start := 0, 0; j0 < s.n; j0, start = j0+panel, start+s.bPanel {
		end := min(j0+panel, s.n)
		for i := 0; i < s.m; i += 2 {
			next := min(i+1, s.m-1)
			j := j0
			for ; j+4 <= end; j += 4 {
				s.tileGo(i, next, j, s.b[start+j-j0:])
			}
			for ; j < end; j++ {
				s.columnGo(i, next, j, s.b[start+j-j0:])
			}
		}
	}
}

// tileGo computes columns j to j+3 of rows i0 and i1, which may be the same row.
func (s *strip) tileGo(i0, i1, j int, b []float64) {
	var sums [2][4]float64
	sumTile(&sums, s.a[i0*s.aRow:], s.a[i1*s.aRow:], s.aStep, b, s.bStep, s.k)
	for i := i0; i <= i1; i++ {
		for col, sum := range &sums[i-i0] {
			s.store(i, j+col, sum)
		}
	}
}

// sumTile stands alone so that its sums and indices all fit in registers.
func sumTile(sums *[2][4]float64, a0, a1 []float64, aStep int, b []float64, bStep, k int) {
	var s00, s01, s02, s03, s10, s11, s12, s13 float64
	a1 = a1[:(k-1)*aStep+1]
	a0 = a0[:len(a1)]
	for p, q := 0, 0; k > 0; p, q, k = p+aStep, q+bStep, k-1 {
		row := b[q : q+4 : q+4]
		x := a0[p]
		s00 += x * row[0]
		s01 += x * row[1]
		s02 += x * row[2]
		s03 += x * row[3]
		x = a1[p]
		s10 += x * row[0]
		s11 += x * row[1]
		s12 += x * row[2]
		s13 += x * row[3]
	}
	*sums = [2][4]float64{{s00, s01, s02, s03}, {s10, s11, s12, s13}}
}

// columnGo is tileGo for column j alone.
func (s *strip) columnGo(i0, i1, j int, b []float64) {
	a0, a1 := s.a[i0*s.aRow:], s.a[i1*s.aRow:]
	var s0, s1 float64
	for p := range s.k {
		s0 += a0[p*s.aStep] * b[p*s.bStep]
		s1 += a1[p*s.aStep] * b[p*s.bStep]
	}
	s.store(i0, j, s0)
	if i1 != i0 {
		s.store(i1, j, s1)
	}
}

func (s *strip) store(i, j int, sum float64) {
	c := &s.c[i*s.cRow+j]
	*c = combine(s.alpha, sum, s.beta, *c)
}

// combine returns alpha·sum + beta·old, and ignores old if beta is zero.
func combine(alpha, sum, beta, old float64) float64 {
	if beta == 0 {
		return alpha * sum
	}
	return alpha*sum + float64(beta*old)
}
