package sparse

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Generic returns a fixed pseudo-random unit combination of the orthonormal
// matrices term(0), …, term(count−1). Almost surely, no combination has fewer repeated eigenvalues.
func Generic(count int, term func(k int) mat.Matrix) mat.Matrix {
	if count == 1 {
		return term(0)
	}
	random := rand.New(rand.NewPCG(3, 4))
	weights, terms := make([]float64, count), make([]mat.Matrix, count)
	for k := range terms {
		weights[k], terms[k] = 1+random.Float64(), term(k)
	}
	floats.Scale(1/floats.Norm(weights, 2), weights)
	n, _ := terms[0].Dims()
	return Sum(n, weights, terms...)
}
