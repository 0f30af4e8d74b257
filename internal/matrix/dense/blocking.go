package dense

const (
	// packedDepth is the number of terms that the kernel sums at once over packed b.
	packedDepth = 256
	// streamDepth is the number of rows of a large b that can be read side by
	// side, in place, while the processor still prefetches them.
	streamDepth = 16
	// streamRows is the most rows of c for which packing a large b does not pay.
	streamRows = 24
	// smallFactor is the most entries that a factor may span to be read in place in any order.
	smallFactor = 4096
	// packedRows is the number of rows of a transposed a that are packed at once.
	packedRows = 96
)

// blocking says how a product feeds the kernel.
type blocking struct {
	geometry
	depth        int // terms summed at once
	packA, packB bool
}

func (p *product) chooseBlocking() {
	p.geometry = activeGeometry()
	p.depth = p.k
	small := p.b.Rows*p.b.Stride <= smallFactor
	switch {
	case p.opB == N && small:
		p.columns = p.n
	case p.opB == N && p.m <= streamRows:
		p.depth, p.columns = streamDepth, 8*p.columns
		if p.b.Stride <= 16*line {
			p.depth = 4 * streamDepth
		}
	default:
		p.packB = true
		limit := packedDepth
		if p.opA == N && 4*p.n <= p.columns {
			limit *= 4 // A narrow b leaves room in the cache, and a is read faster in long runs.
		}
		p.depth = evenSize(p.k, limit, 1)
	}
	p.packA = p.opA == T && p.n > p.panel && p.depth*p.a.Stride > smallFactor && p.depth > streamDepth
}

// block computes rows [i0, i1) and columns [j0, j1) of c.
func (p *product) block(i0, i1, j0, j1 int) {
	if p.suitsDots() {
		p.dots(i0, i1, j0, j1)
		return
	}
	width := j1 - j0
	if width > p.columns {
		width = evenSize(width, p.columns, p.panel)
	}
	var bufferA, bufferB Scratch
	if p.packA {
		bufferA = Borrow(p.depth, min(packedRows, i1-i0))
		defer bufferA.Release()
	}
	if p.packB {
		bufferB = Borrow(1, p.depth*roundUp(width, p.panel))
		defer bufferB.Release()
	}
	for j := j0; j < j1; j += width {
		end, rowEnd := min(j+width, j1), i1
		if p.upper {
			rowEnd = min(i1, end)
		}
		s := strip{alpha: p.alpha, beta: p.beta, cRow: p.c.Stride}
		for k := 0; k < p.k && i0 < rowEnd; k += p.depth {
			s.k = min(p.depth, p.k-k)
			p.prepareB(&s, bufferB.Data, k, j, end)
			for i := i0; i < rowEnd; i += packedRows {
				p.prepareA(&s, &bufferA.Matrix, k, i, min(i+packedRows, rowEnd))
				p.strips(&s, i, min(i+packedRows, rowEnd), j, end)
			}
			s.beta = 1
		}
	}
}

// prepareA points s at rows [i0, i1) of op(a), from column k on.
// The kernel reads a row-major a as fast as a packed one.
func (p *product) prepareA(s *strip, buffer *Matrix, k, i0, i1 int) {
	a := &p.a
	switch {
	case p.opA == N:
		s.a, s.aRow, s.aStep = a.Data[i0*a.Stride+k:], a.Stride, 1
	case p.packA:
		copyBlock(buffer.Data, buffer.Stride, a.Data[k*a.Stride+i0:], a.Stride, s.k, i1-i0)
		s.a, s.aRow, s.aStep = buffer.Data, 1, buffer.Stride
	default:
		s.a, s.aRow, s.aStep = a.Data[k*a.Stride+i0:], 1, a.Stride
	}
}

// prepareB points s at columns [j0, j1) of op(b), from row k on.
func (p *product) prepareB(s *strip, buffer []float64, k, j0, j1 int) {
	b := &p.b
	if !p.packB {
		s.b, s.bStep, s.bPanel = b.Data[k*b.Stride+j0:], b.Stride, p.panel
		return
	}
	s.b, s.bStep, s.bPanel = buffer, p.panel, p.panel*s.k
	if p.opB == T {
		for j := j0; j < j1; j += p.panel {
			transposeBlock(buffer[(j-j0)*s.k:], p.panel, b.Data[j*b.Stride+k:], b.Stride, min(p.panel, j1-j), s.k)
		}
		return
	}
	for r := 0; r < s.k; r += streamDepth {
		for j := j0; j < j1; j += p.panel {
			copyBlock(buffer[(j-j0)*s.k+r*p.panel:], p.panel, b.Data[(k+r)*b.Stride+j:], b.Stride,
				min(streamDepth, s.k-r), min(p.panel, j1-j))
		}
	}
}

// strips runs the kernel down a block of c whose factors s points at.
func (p *product) strips(s *strip, i0, i1, j0, j1 int) {
	a, b := s.a, s.b
	for i := i0; i < i1; i += p.rows {
		j := j0
		if p.upper && i > j0 {
			skipped := (i - j0) / p.panel
			j, s.b = j0+skipped*p.panel, b[skipped*s.bPanel:]
		}
		s.m, s.n = min(p.rows, i1-i), j1-j
		s.a = a[(i-i0)*s.aRow:]
		s.c = p.c.Data[i*s.cRow+j : (i+s.m-1)*s.cRow+j1]
		s.run()
	}
	s.b = b
}
