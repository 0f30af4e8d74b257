// Package commutant is the tour of a library that finds the structure behind a
// Karhunen–Loève transform (KLT). It exports nothing itself.
//
// Give the library a covariance R and a space of candidate generators. It finds
// the generator A that comes nearest to commuting with R, by one small
// eigenproblem, the pencil. If A commutes, its eigenbasis is the KLT of R:
//
//	t, err := transforms.Recover(r, generators.Tridiagonal(n))
//	t.Diagnosis()                    // exact, approximate or tied
//	t.Generator()                    // the hidden tridiagonal matrix
//	coefficients := t.Forward(nil, signal)
//
// For a tridiagonal generator that takes O(n²), where a dense eigensolver takes
// O(n³), and it is right where variances are too close for such a solver to
// tell their modes apart.
//
// # Where to start
//
//   - With a covariance: transforms.Recover over a space from package
//     generators, or transforms.KLT.
//   - With observations: transforms.Fit.
//   - With permutation symmetry: graphaut.Automorphisms, then
//     isotypic.Decompose and transforms.Blockwise.
//   - With a kernel in continuous time: continuum.KLT.
//   - For a classical basis: transforms.DPSS, transforms.DCT and their kin.
//
// # What stands behind them
//
// pencil.Solve gives the whole spectrum of the pencil, and spectrum.Diagnose
// reads it. stability.Commutes tests whether a symmetry is real, and
// coding.Penalty says what a transform loses against the KLT, in bits.
//
// # Packages
//
//   - [github.com/commutant/commutant/transforms]: transforms that are ready to use
//   - [github.com/commutant/commutant/generators]: generators and spaces; below it, model covariances and permutations
//   - [github.com/commutant/commutant/pencil]: the eigenproblem
//   - [github.com/commutant/commutant/spectrum]: what its eigenvalues say
//   - [github.com/commutant/commutant/stability]: bounds and tests; below it, covariance estimates
//   - [github.com/commutant/commutant/graphaut]: symmetry groups
//   - [github.com/commutant/commutant/coding]: gains and rates
//   - [github.com/commutant/commutant/examples]: the paper's results, as example tests
//
// # Conventions
//
// Matrices are gonum's. An observation is a row, and a mode is a column. A
// function whose name ends in Hermitian is the form of its namesake for a complex
// covariance. Inputs are never changed, results are safe for concurrent use, and
// the same input gives the same result on every run. Errors wrap the causes
// that are listed with pencil.ErrShape.
//
// # Credit
//
// The method is from Mitchell A. Thornton, "Matched Generators for the
// Karhunen–Loève Transform: A Double-Commutator Eigenvalue Theory".
package commutant
