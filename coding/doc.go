// Package coding says what a transform is worth to a coder.
//
// A basis is any matrix with orthonormal columns, one mode in each, such as the
// Basis of a transform. The variance of mode u is uᵀRu.
//
// A list of sectors splits the whole space into orthogonal subspaces, each a
// matrix with orthonormal columns. Package isotypic makes them from a group, and
// generators.Sectors from sets of indices.
//
// Rates are those of a Gaussian source, except in [MixtureEntropy]. Figures of a
// basis are in bits per sample, and those of sectors in nats per vector.
//
// # Complex signals
//
// The Hermitian forms take the source to be a circular complex Gaussian, whose
// entropy is ln det(πe·R). Each sample has two real parts, so every rate and
// information is twice what the real formula gives, and distortion is E|error|².
// The functions of sectors that have no Hermitian form give the complex figures
// as they are when r and each sector go through generators.RealForm.
//
// # Singular covariances
//
// Rates are logarithms of variances, and mean nothing where a variance is
// rounding, as most of a Slepian matrix's are. Such a covariance gets an error
// that wraps pencil.ErrSingular. Add the noise floor of the signal to its
// diagonal, or shrink it.
//
// One rule serves every function. A covariance is singular if a variable is
// constant, or if its matrix of correlations has an eigenvalue at the rounding
// of float64, or of float32 if its entries were rounded to that. So variables may
// have very different units. Functions that need only the variances of the modes
// accept a singular covariance as long as those stand above its rounding.
package coding
