// Package continuum finds the Karhunen–Loève transform of a process in
// continuous time: the solutions of
//
//	∫ R(s,t)·φ(t) dt = λ·φ(s)
//
// on an interval, for a covariance kernel R that is given as a function.
//
//   - [KLT] solves that equation for any [Kernel], and estimates the error of each eigenvalue.
//   - [Wiener], [Bridge], [OrnsteinUhlenbeck] and [Mixed] are the classical kernels.
//   - [Airy] and [Bessel] are those of the edges of a random matrix's spectrum. On
//     the grid of [Discretize], [AiryOperator] and [BesselOperator] nearly commute with them.
//
// Where a symmetry fixes the eigenfunctions, the sub-packages have them:
// harmonic for the symmetries of a domain, timefreq for those of the
// time-frequency plane, and dunkl for reflection groups.
package continuum
