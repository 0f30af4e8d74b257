package transforms_test

import (
	"bufio"
	"bytes"
	"compress/zlib"
	"context"
	"encoding/binary"
	"fmt"
	"log"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/transforms"
)

// A coder for an image in 8 × 8 blocks. The decoder gets the stored transform and the rounded coefficients, and nothing else.
func ExampleGrid() {
	const side, step = 128, 4.0
	random := rand.New(rand.NewPCG(1, 2))
	blocks := mat.NewDense(side*side/64, 64, nil) // each row is a block, row after row
	for y := range side {
		for x := range side {
			shade := 128 + 60*math.Sin(float64(x*x)/900)*math.Cos(float64(y)/7) + random.NormFloat64()
			blocks.Set(y/8*(side/8)+x/8, y%8*8+x%8, math.Round(shade))
		}
	}

	t, err := transforms.Fit(context.Background(), blocks, transforms.Grid(8, 8), transforms.Only("separable-dct", "separable"))
	if err != nil {
		log.Fatal(err)
	}
	header, err := t.MarshalBinary()
	if err != nil {
		log.Fatal(err)
	}
	var body bytes.Buffer
	deflater := zlib.NewWriter(&body)
	for i := range side * side / 64 {
		for _, c := range t.Forward(nil, blocks.RawRowView(i)) {
			deflater.Write(binary.AppendVarint(nil, int64(math.Round(c/step))))
		}
	}
	deflater.Close()
	fmt.Println("the transform is under 4 KB:", len(header) < 4000)
	fmt.Println("the picture is under 1.5 bits a pixel:", 8*body.Len() < 1.5*side*side)

	var decoder transforms.Transform
	if err := decoder.UnmarshalBinary(header); err != nil {
		log.Fatal(err)
	}
	inflater, err := zlib.NewReader(&body)
	if err != nil {
		log.Fatal(err)
	}
	stream, coefficients, squares := bufio.NewReader(inflater), make([]float64, 64), 0.0
	for i := range side * side / 64 {
		for k := range coefficients {
			level, err := binary.ReadVarint(stream)
			if err != nil {
				log.Fatal(err)
			}
			coefficients[k] = step * float64(level)
		}
		squares += math.Pow(floats.Distance(decoder.Inverse(nil, coefficients), blocks.RawRowView(i), 2), 2)
	}
	fmt.Printf("PSNR: %.0f dB\n", 10*math.Log10(255*255*side*side/squares))
	// Output:
	// the transform is under 4 KB: true
	// the picture is under 1.5 bits a pixel: true
	// PSNR: 48 dB
}
