// Package transforms makes orthonormal transforms that are ready to use.
//
// # From observations, one in each row
//
//   - [PCA] finds the principal components of a table of any shape; [Modes] and [Explained] say how many.
//   - [Fit] finds the basis that suits new rows, even from a handful. [Grid] says that they are images.
//   - [MaximumLikelihood], [Synthesize] and [SynthesizeWeighted] are single methods that Fit tries.
//
// # From a covariance
//
//   - [KLT] finds all its modes, and [KLTLeading] a few at any size. [Blockwise] works within given subspaces, or sectors.
//   - [Recover] and [RecoverLeading] find its hidden generator, and so the modes faster and where variances tie.
//   - [Identify] names the transform. [Discover] picks among generators of your own, by the
//     residual δ = ‖RA − AR‖/(‖R‖·‖A‖), which is 0 for a generator A that commutes with R.
//
// # From a formula
//
//   - [DCT], [DST], [Fourier], [DFT], [Haar], [Helmert], [DPSS] and [Hahn] are the classical bases.
//   - [Separable] multiplies transforms, for images. [FromBasis], [FromGenerator] and [Interpolate] make others.
//
// # With a transform
//
//   - Apply it: [Transform.Forward], [Transform.Inverse], [Transform.ForwardBatch], [Transform.Truncate].
//   - Use it as a Gaussian model: [Transform.Whiten], [Transform.LogProb], [Transform.Rand].
//   - Look inside: [Transform.Basis], [Transform.Variances], [Transform.Report], [Transform.Diagnosis], [Align].
//   - Store it: [Transform.MarshalBinary], JSON or gob.
//
// A function whose name ends in Hermitian is for complex data, and returns a [ComplexTransform] with the same methods.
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
