package transforms_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/rand/v2"

	"github.com/commutant/commutant/stability/sample"
	"github.com/commutant/commutant/transforms"
)

func ExampleFit() {
	// Twelve windows of a ringing signal, as raw counts around 2048.
	random, signal := rand.New(rand.NewPCG(1, 2)), make([]float64, 12*24)
	var last, earlier float64
	for i := range signal {
		last, earlier = 0.5*last-0.97*earlier+10*random.NormFloat64(), last
		signal[i] = 2048 + math.Round(last)
	}
	x, err := sample.Windows(signal, 24, 24)
	if err != nil {
		log.Fatal(err)
	}
	t, err := transforms.Fit(context.Background(), x)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("winner:", t.Report().Winner)
	fmt.Printf("mean: %.0f\n", t.Mean()[0])
	restored := t.Inverse(nil, t.Forward(nil, signal[:24]))
	fmt.Printf("%.0f comes back as %.0f\n", signal[:3], restored[:3])
	// Output:
	// winner: autoregressive
	// mean: 2048
	// [2052 2051 2048] comes back as [2052 2051 2048]
}

func ExampleTransform_MarshalBinary() {
	sent, err := transforms.DCT(4096)
	if err != nil {
		log.Fatal(err)
	}
	data, err := sent.MarshalBinary()
	if err != nil {
		log.Fatal(err)
	}
	var received transforms.Transform
	if err := received.UnmarshalBinary(data); err != nil {
		log.Fatal(err)
	}
	fmt.Println(received.Len(), "modes in", len(data), "bytes")

	data[9]++
	fmt.Println(received.UnmarshalBinary(data))
	// Output:
	// 4096 modes in 75 bytes
	// invalid encoding: the checksum is wrong, so the bytes are damaged or cut short
}
