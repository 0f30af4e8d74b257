// Package isotypic splits a space into the sectors of a group that acts on it.
//
// A sector is the span of all copies of one irreducible representation. The
// sectors depend on the group alone, and a covariance that commutes with the
// group couples none of them to another. In the basis F that [Decompose] finds,
//
//	FᵀRF = ⊕ M ⊗ I,
//
// with one small reduced covariance M for each sector. So the KLT is U = F·D,
// and D = ⊕ W ⊗ I, made of the eigenvectors W of each M, is all that depends on
// the data. transforms.Blockwise computes U from [Decomposition.Sectors], and
// coding.MultiInformation says what it loses when the symmetry is inexact.
// All is real, whatever the [Type] of a representation.
//
// # Three projections
//
// [BlockDiagonal] removes what couples the sectors. [Average] also makes each
// sector's block invariant, which is more as soon as a representation has more
// than one dimension. [TrivialPart] keeps the first sector's block alone.
package isotypic
