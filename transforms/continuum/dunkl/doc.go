// Package dunkl holds the Fourier analysis of finite reflection groups.
//
// For a multiplicity k ≥ 0, the Dunkl operator of one axis is
//
//	T·f(x) = f′(x) + k·(f(x) − f(−x))/x.
//
// It is skew under the measure |x|^{2k}·dx, and the Dunkl transform turns it into
// multiplication by i·ξ. With k = 0 they are the derivative and the Fourier transform.
//
//   - [RootSystem] transforms a function under any finite reflection group.
//   - [Grid] has the operators and the transform as matrices, for the group Z₂ᵈ that changes the signs of coordinates.
//   - [Recover] finds k from a covariance on equally spaced points.
//
// The transform diagonalises the functions of the Dunkl Laplacian. It does not
// diagonalise a covariance just because reflections keep it, nor even every one
// that also commutes with the Laplacian.
package dunkl
