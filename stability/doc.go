// Package stability says how far a result can be trusted when the covariance is an estimate.
//
// From the observations themselves, [Commutes] tests whether a symmetry is
// real, and [Bootstrap] says how far a recovered generator may be off. Prefer
// these two: they are sharp enough to act on.
//
// From the size of the error alone, [BoundByNorm] gives worst-case bounds, and
// [Judge] a verdict. The error is E = R̂ − R, its norm is ε = ‖E‖₂, and
// [ExpectedError] says what ε to expect from N observations.
//
// [BoundKLT], [BoundBlockwise], [SectorResidual] and [Invariance] measure a
// symmetry that holds only nearly, or only in part.
//
// As in transforms.Recover, the identity is left out of every space.
package stability
