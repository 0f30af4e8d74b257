// Package examples holds the results of the paper as example tests, which are
// the library's demonstrations: run them with go test -v ./examples.
package examples
