// Package audit holds the tests that span the whole module: its layout, its
// documents, and how every exported function takes bad input.
package audit
