package transforms_test

import (
	"fmt"
	"math/cmplx"

	"github.com/commutant/commutant/transforms"
)

func ExampleDCT() {
	t, _ := transforms.DCT(3)
	fmt.Printf("%.3f\n", t.Forward(nil, []float64{1, 2, 4}))
	// Output:
	// [4.041 -2.121 0.408]
}

func ExampleHaar() {
	t, _ := transforms.Haar(4)
	fmt.Printf("%.3f\n", t.Forward(nil, []float64{4, 2, 3, 1}))
	// Output:
	// [5.000 1.000 1.414 1.414]
}

func ExampleDFT() {
	t, _ := transforms.DFT(4)
	for _, c := range t.Forward(nil, []complex128{1, 1i, -1, -1i}) {
		fmt.Printf("%.0f ", cmplx.Abs(c))
	}
	// Output:
	// 0 2 0 0
}
