//go:build (!amd64 && !arm64) || noasm

package dense

func activeGeometry() geometry { return portableGeometry }

func (s *strip) run() { stripGo(s, portableGeometry.panel) }
