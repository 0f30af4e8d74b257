package transforms_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	"github.com/commutant/commutant/transforms"
)

// Three modes of eight carry a smooth signal.
func ExampleRecover() {
	r, err := models.AR1(8, 0.95)
	if err != nil {
		log.Fatal(err)
	}
	t, err := transforms.Recover(r, generators.Tridiagonal(8))
	if err != nil {
		log.Fatal(err)
	}
	short, err := t.Truncate(3)
	if err != nil {
		log.Fatal(err)
	}
	coefficients := short.Forward(nil, []float64{1, 2, 3, 4, 4, 4, 3, 3})
	fmt.Printf("%v match\nvariances %.2f\nrestored %.1f\n", t.Diagnosis().Match, short.Variances(), short.Inverse(nil, coefficients))
	// Output:
	// exact match
	// variances [7.03 0.58 0.17]
	// restored [1.2 1.9 3.0 3.9 4.2 3.9 3.3 2.8]
}

func ExampleDPSS() {
	t, err := transforms.DPSS(512, 2.5, 5)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f\n", t.Variances())
	// Output: [1.0000 0.9998 0.9962 0.9521 0.7139]
}

// The covariance of band-limited noise gives up its Slepian sequences, though their variances all round to 1.
func ExampleRecoverLeading() {
	const n, w = 20000, 0.1
	lags := make([]float64, n)
	lags[0] = 2 * w
	for k := 1; k < n; k++ {
		lags[k] = math.Sin(2*math.Pi*w*float64(k)) / (math.Pi * float64(k))
	}
	r, err := models.Stationary(lags)
	if err != nil {
		log.Fatal(err)
	}
	t, err := transforms.RecoverLeading(context.Background(), r, generators.Tridiagonal(n), 3)
	if err != nil {
		log.Fatal(err)
	}
	d := t.Diagnosis()
	fmt.Printf("%v match, six digits: %v\nvariances %.4f\n", d.Match, d.ModeError < 1e-6, t.Variances())
	// Output:
	// exact match, six digits: true
	// variances [1.0000 1.0000 1.0000]
}
