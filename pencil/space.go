package pencil

import "gonum.org/v1/gonum/mat"

// Space is a space of candidate generators, given by a basis B₀, …, B_{d−1} of
// n×n matrices. Package generators has the usual ones.
//
// The members must be linearly independent. They need not be symmetric or
// orthogonal to each other. A member that implements [mat.NonZeroDoer] or
// [mat.Banded] is read, and worked with, in time that depends on its nonzero
// entries alone. The solver takes its fastest path if all are symmetric and lie
// in a narrow band. generators.Span makes a Space of any matrices.
type Space interface {
	// Size returns n, the order of each member.
	Size() int
	// Dim returns d, the number of members.
	Dim() int
	// Member returns B_k for 0 ≤ k < d. The library calls it on the caller's
	// goroutine, and has read the result before it calls again, so it may reuse one buffer.
	Member(k int) mat.Matrix
}
