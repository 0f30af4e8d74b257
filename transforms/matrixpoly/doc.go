// Package matrixpoly holds matrix-valued bases, for signals that have several
// channels at each point.
//
//   - [Hermite] is the 2×2 matrix-Hermite family, whose two channels no constant
//     change of frame separates.
//   - [BlockTridiagonal] is the space of generators in which to look for such a family.
//   - [Reducible] asks whether two band-limited channels can be coupled so that
//     a block-tridiagonal generator survives.
//
// A signal of d channels is stored point by point: entry d·j + c is channel c at point j.
package matrixpoly
