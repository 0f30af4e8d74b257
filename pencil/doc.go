// Package pencil finds, in a space of candidate generators, those that come
// nearest to commuting with a covariance.
//
// For a symmetric R and a generator A, the residual
//
//	δ(A,R) = ‖[R,A]‖_F / (‖R‖_F·‖A‖_F),  [R,A] = RA − AR,
//
// is zero exactly when the two commute. Over A = Σ c_k·B_k it is least at the
// lowest eigenvector of the pencil
//
//	M·c = λ·G·c,  M_ij = ⟨[R,B_i], [R,B_j]⟩,  G_ij = ⟨B_i, B_j⟩,
//
// whose order is the dimension of the space, whatever the order of R.
// [Solve] solves it, package spectrum interprets the eigenvalues, and
// transforms.Recover goes from R to the transform in one call.
//
// # Units
//
// An eigenvalue is λ = ‖[R,A]‖_F²/‖A‖_F² = δ²·‖R‖_F², in the units of R squared.
// δ has no unit. It does not change when R or A is scaled, but it falls when a
// multiple of the identity is added to either.
//
// # Complex covariances
//
// Throughout the library, a function whose name ends in Hermitian is the form
// of its namesake for a Hermitian covariance, and takes [mat.CMatrix]. It works
// on a real matrix of twice the order, so its limits on size are half as large.
//
// # Inputs and errors
//
// R is any symmetric matrix; it need not be positive. No function of the
// library changes or keeps its input, and every result is safe for concurrent
// use and the same on every run. Errors wrap the causes that are listed under [ErrShape].
package pencil
