// Package timefreq holds the symmetries of the time-frequency plane, which keep
// its area, and the transforms that they generate.
//
//   - [Recover] finds the quadratic [Hamiltonian] that commutes with a covariance, and so its [Class].
//   - [HermiteGauss] is the KLT of a covariance that every rotation of the plane keeps, such as [Mehler].
//   - [FractionalFourier] and [Rotor] rotate the plane, and [LinearCanonical] applies any linear map.
//
// # The grid
//
// A signal is n samples at the [Times] of the grid, t_j = (j − (n−1)/2)·√(2π/n). Its
// centred DFT, F_jk = exp(−i·t_j·t_k)/√n, has the same numbers as its angular
// frequencies. The time is X = diag(t), and the frequency P = FᴴXF.
//
// So the grid covers a square of the plane, |t|, |ω| < √(πn/2), and whatever
// leaves it comes back on the other side, with its sign changed if n is even.
// Every transform here is unitary on all signals. It is that of the continuum
// on the signals that stay inside the square as it moves them.
package timefreq
