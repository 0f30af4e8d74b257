package coding_test

import (
	"errors"
	"fmt"
	"log"

	"github.com/commutant/commutant/coding"
	"github.com/commutant/commutant/generators/models"
	"github.com/commutant/commutant/transforms"
)

// The 8-point DCT is within a hundredth of a bit of the KLT of a Markov source.
func ExamplePenalty() {
	r, err1 := models.AR1(8, 0.95)
	dct, err2 := transforms.DCT(8)
	if err := errors.Join(err1, err2); err != nil {
		log.Fatal(err)
	}
	gain, err1 := coding.Gain(r, dct.Basis())
	bits, err2 := coding.Penalty(r, dct.Basis())
	if err := errors.Join(err1, err2); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("gain %.2f dB, penalty %.4f bits per sample\n", gain, bits)
	// Output: gain 8.83 dB, penalty 0.0034 bits per sample
}
