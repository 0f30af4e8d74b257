//go:build !amd64 || noasm

package tridiag

func (s *sturm) evaluate(t *normalized, count int) { s.evaluateGo(t, count) }

func (f *twisted) factor()    { f.factorGo() }
func (f *twisted) findTwist() { f.findTwistGo() }
func (f *twisted) spread()    { f.spreadGo() }
func (f *twisted) join()      { f.joinGo() }
