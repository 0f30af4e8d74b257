//go:build !noasm

package dense

import "github.com/commutant/commutant/internal/kernel/isa"

var neonGeometry = geometry{rows: 6, panel: 8, columns: 128}

func activeGeometry() geometry {
	if isa.Active == isa.NEON {
		return neonGeometry
	}
	return portableGeometry
}

// run leaves a last, partial panel to the Go twin, since NEON has no masks.
func (s *strip) run() {
	panel := activeGeometry().panel
	whole := s.n / panel
	if isa.Active != isa.NEON || whole == 0 {
		stripGo(s, panel)
		return
	}
	stripNEON(s, whole)
	if rest := *s; s.n > whole*panel {
		rest.n, rest.b, rest.c = s.n-whole*panel, s.b[whole*s.bPanel:], s.c[whole*panel:]
		stripGo(&rest, panel)
	}
}

//go:noescape
func stripNEON(s *strip, panels int)
