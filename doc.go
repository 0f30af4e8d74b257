// Package commutant is the tour of a library that finds the best basis for your
// signals: the Karhunen–Loève transform (KLT), or principal components. It exports nothing itself.
//
//	t, err := transforms.PCA(ctx, x, transforms.Modes(20)) // each row of x is an observation
//	scores := t.Forward(nil, row)
//
// Many covariances R commute with a sparse matrix, their generator, and share its
// eigenvectors. The library finds it by one small eigenproblem, the pencil. That is
// faster than a dense eigensolver, is right where variances are too close for one,
// and tells you which transform you have:
//
//	t, err := transforms.Recover(r, generators.Tridiagonal(n))
//	t.Diagnosis() // exact, approximate or tied
//	ranked, err := transforms.Identify(ctx, r, 0) // slepian(0.137)
//
// # Where to start
//
//   - With a table: transforms.PCA. Its result whitens, scores anomalies and draws samples.
//   - With few rows, images or windows of a signal: transforms.Fit.
//   - With a covariance: transforms.KLT, KLTLeading, Recover or Identify.
//   - With permutation symmetry: graphaut.Infer or Automorphisms, then isotypic.Average.
//   - With a kernel in continuous time: continuum.KLT.
//   - For a classical basis: transforms.DPSS, transforms.DCT and their kin.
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
// covariance or for its observations; where no covariance is involved, the word is Complex.
// Inputs are never changed, results are safe for concurrent use, and
// the same input gives the same result on every run, but for Rand without a source.
// Errors wrap the causes that are listed with pencil.ErrShape.
//
// # Credit
//
// The method is from Mitchell A. Thornton, "Matched Generators for the
// Karhunen–Loève Transform: A Double-Commutator Eigenvalue Theory".
package commutant
