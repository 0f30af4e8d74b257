// Package harmonic holds the bases that the symmetry of a domain forces on a
// covariance, each on a grid on which it is orthonormal.
//
//	Domain   Symmetry           Basis               Distance
//	Line     translation        Fourier, DFT        |s − t|, wrapped
//	Circle   rotation           Fourier series      the angle
//	Segment  two reflections    cosine (DCT-II)     |s − t|, and to t's mirror image
//	Ray      dilation           Mellin              |log(s/t)|, wrapped
//	Sphere   rotation in space  spherical harmonic  the angle
//	Disc     rotation           Fourier–Bessel      |x − y|
//	Simplex  permutation        Helmert             1 between any two points
//
// A function f on a [Domain] is the vector √w_j·f(x_j), for the points x_j and
// the weights w_j. [Domain.Covariance] turns a function of the distance into a
// covariance that the basis diagonalises; the disc is the exception.
//
// The bases are real. On the line, the circle and the ray, the cosine and the
// sine of one frequency share their variance, so transforms.DFT diagonalises the
// same covariances, with the modes exp(iωt), exp(ikθ) and t^{iσ}.
package harmonic
