// Package transforms makes orthonormal transforms that are ready to use.
//
//   - [Recover] finds the hidden generator of a covariance, and with it the KLT.
//   - [Fit] picks and fits the best transform for observations, even a handful.
//   - [MaximumLikelihood], [Synthesize], [SynthesizeWeighted] and [Discover] are single methods for samples.
//   - [KLT] diagonalises any covariance.
//   - [DCT], [DST], [Fourier], [Haar], [Helmert], [DPSS] and [Hahn] are the classical bases.
//   - [FromGenerator], [FromBasis] and [Interpolate] make others, and [Align] compares two.
//
// # Order and sign of modes
//
// A transform that was made for a covariance has its modes in order of falling
// variance. Variances that are equal to rounding, as most of a Slepian matrix's
// are, follow the generator's eigenvalues, in the direction that the others
// set. A basis that is defined by a formula has the signs of that formula. In any
// other, the first entry of a mode above a thousandth of the largest, in magnitude, is positive.
//
// # Destinations
//
// A method whose first argument is dst returns its result there. If dst is nil
// or empty, it is grown to size. Otherwise it must have the size of the result,
// and then Forward and Inverse allocate nothing. It may share storage with the input.
package transforms
