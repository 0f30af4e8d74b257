// Package generators holds named generators, and spaces of candidates for
// package pencil to search.
//
// Indices start at 0. Generators and spaces are formulas rather than stored
// arrays: they cost nothing to make at any size, cannot be changed, and
// implement [mat.NonZeroDoer] so that the solvers skip their zeros.
//
// A constructor without an error result panics if its size is below 1.
package generators
