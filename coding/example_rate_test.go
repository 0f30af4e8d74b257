package coding_test

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/coding"
	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	"github.com/commutant/commutant/transforms"
)

// The coding gain says how much less distortion a transform gives than none, at the same rate.
func ExampleGain() {
	r, _ := models.AR1(8, 0.95)
	dct, _ := transforms.DCT(8)
	klt, _ := transforms.KLT(r)
	for _, t := range []*transforms.Transform{dct, klt} {
		gain, _ := coding.Gain(r, t.Basis())
		fmt.Printf("%.2f dB\n", gain)
	}
	// Output:
	// 8.83 dB
	// 8.85 dB
}

func ExampleCompaction() {
	r, _ := models.AR1(8, 0.95)
	dct, _ := transforms.DCT(8)
	share, _ := coding.Compaction(r, dct.Basis(), 2)
	fmt.Printf("two of eight modes hold %.0f%%\n", 100*share)
	// Output:
	// two of eight modes hold 95%
}

// Reverse water-filling spends one bit per sample where it does most good.
func ExampleAllocate() {
	r := mat.NewDiagDense(3, []float64{16, 4, 0.25})
	a, _ := coding.Allocate(r, generators.Identity(3), 1)
	fmt.Println(a)
	// Output:
	// water level 1, distortion 0.75 per sample, bits [2 1 0]
}

func ExampleRateDistortion() {
	r, _ := models.AR1(8, 0.95)
	dct, _ := transforms.DCT(8)
	distortions, _ := coding.RateDistortion(r, dct.Basis(), []float64{0, 1, 2, 3})
	fmt.Printf("%.4f\n", distortions)
	// Output:
	// [1.0000 0.0329 0.0082 0.0020]
}

// What it costs to code two halves of a signal apart.
func ExampleMultiInformation() {
	r, _ := models.AR1(4, 0.6)
	halves, _ := generators.Sectors(4, []int{0, 1}, []int{2, 3})
	nats, _ := coding.MultiInformation(r, halves)
	fmt.Printf("%.4f nats, and −½·ln(1 − 0.6²) = %.4f\n", nats, -math.Log(1-0.36)/2)
	// Output:
	// 0.2231 nats, and −½·ln(1 − 0.6²) = 0.2231
}
