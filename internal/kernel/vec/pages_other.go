//go:build !linux

package vec

func preferHugePages(x []float64) []float64 { return x }
