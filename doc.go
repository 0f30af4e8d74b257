// Package commutant is the tour of a library that finds the structure behind a
// Karhunen–Loève transform.
package commutant
