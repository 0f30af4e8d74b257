package sample_test

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/stability/sample"
)

func ExampleWindows() {
	x, _ := sample.Windows([]float64{1, 2, 3, 4, 5, 6, 7}, 3, 2)
	fmt.Println(mat.Formatted(x))
	// Output:
	// ⎡1  2  3⎤
	// ⎢3  4  5⎥
	// ⎣5  6  7⎦
}

// Where windows overlap and disagree, their mean counts.
func ExampleOverlapAdd() {
	signal, _ := sample.OverlapAdd(mat.NewDense(2, 3, []float64{1, 2, 3, 5, 6, 7}), 2)
	fmt.Println(signal)
	// Output:
	// [1 2 4 6 7]
}

// The last patch is moved back, so that it ends with the image.
func ExamplePatches() {
	image := mat.NewDense(2, 5, []float64{1, 2, 3, 4, 5, 6, 7, 8, 9, 0})
	x, _ := sample.Patches(image, 2, 2)
	fmt.Println(mat.Formatted(x))
	joined, _ := sample.OverlapAddPatches(x, 2, 5, 2)
	fmt.Println(mat.Equal(joined, image))
	// Output:
	// ⎡1  2  6  7⎤
	// ⎢3  4  8  9⎥
	// ⎣4  5  9  0⎦
	// true
}

func ExampleCovariance() {
	r, _ := sample.Covariance(mat.NewDense(3, 2, []float64{1, 2, 2, 4, 3, 9}))
	fmt.Printf("%.1f\n", mat.Formatted(r))
	// Output:
	// ⎡ 1.0   3.5⎤
	// ⎣ 3.5  13.0⎦
}

// From few rows, a shrunken covariance is definite where the sample's own is not.
func ExampleLedoitWolf() {
	x := mat.NewDense(3, 4, []float64{1, 2, 0, 1, 2, 4, 1, 0, 3, 9, 1, 5})
	r, weight, _ := sample.LedoitWolf(x)
	var factor mat.Cholesky
	fmt.Printf("weight %.2f, definite: %t\n", weight, factor.Factorize(r))
	// Output:
	// weight 0.26, definite: true
}

func ExampleWindowsComplex() {
	x, _ := sample.WindowsComplex([]complex128{1, 1i, -1, -1i}, 2, 1)
	signal, _ := sample.OverlapAddComplex(x, 1)
	fmt.Println(x.Dims())
	fmt.Println(signal)
	// Output:
	// 3 2
	// [(1+0i) (0+1i) (-1+0i) (0-1i)]
}
