// Figures draws the paper's recoveries and interpolations, and what a transform
// loses when it comes from few observations.
//
// Usage:
//
//	figures [-o FOLDER] [-format png|svg]
package main

import (
	"bytes"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/commutant/commutant/examples/internal/picture"
)

func main() {
	log.SetFlags(0)
	folder := flag.String("o", "figures", "the `folder` for the pictures")
	format := flag.String("format", "png", "png or svg")
	flag.Parse()
	*format = must(picture.Format("figure." + *format))
	check(os.MkdirAll(*folder, 0o755))
	for _, f := range figures {
		var data bytes.Buffer
		check(f.draw().Write(&data, *format))
		name := filepath.Join(*folder, f.name+"."+*format)
		check(os.WriteFile(name, data.Bytes(), 0o644))
		fmt.Println(name)
	}
}

var figures = []struct {
	name string
	draw func() picture.Figure
}{{"slepian", slepian}, {"hahn", hahn}, {"dct", cosine}, {"haar", haar}, {"interpolation", interpolation}, {"observations", observations}}

func check(err error) {
	if err != nil {
		log.Fatal("figures: ", err)
	}
}

func must[T any](v T, err error) T {
	check(err)
	return v
}
