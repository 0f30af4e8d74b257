package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/commutant/commutant/examples/internal/picture"
	"github.com/commutant/commutant/examples/internal/table"
	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/pencil"
)

var spaces = map[string]func(n int) pencil.Space{
	"diagonal":      generators.Diagonal,
	"tridiagonal":   generators.Tridiagonal,
	"cyclic":        generators.CyclicTridiagonal,
	"pentadiagonal": func(n int) pencil.Space { return generators.Banded(n, 2) },
	"hierarchical":  generators.Hierarchical,
}

type options struct {
	file, space, output string
	window              int
	rows                bool
	hints               table.Hints
	plot                string
}

const usage = `Usage:
  klt                    recover the Slepian basis from a built-in covariance
  klt FILE               recover the transform of the covariance in FILE
  klt -window N FILE     fit a transform to windows of the signal in FILE
  klt -rows FILE         fit a transform to the rows of FILE

FILE is text or a NumPy .npy file, of up to %d MiB; - is standard input.

Options:
`

// parseOptions reads the command line, in which options may follow the file. It prints help to out.
func parseOptions(args []string, out io.Writer) (options, error) {
	var o options
	names := strings.Join(slices.Sorted(maps.Keys(spaces)), ", ")
	flags := flag.NewFlagSet("klt", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.StringVar(&o.space, "space", "tridiagonal", "the `name` of the space of generators, which a fit adds to its candidates: "+names)
	flags.StringVar(&o.output, "o", "", "write the basis to this `file` as CSV, one mode in each column")
	flags.IntVar(&o.window, "window", 0, "cut the signal into windows of `N` samples")
	flags.BoolVar(&o.rows, "rows", false, "take each row of the file as one observation")
	flags.StringVar(&o.hints.Column, "column", "", "with -window, take the signal from the column of this `name` or number, counted from 1 after any row labels")
	flags.Func("plot", "draw the covariance, the generator, the modes and the spectrum in this .png or .svg `file`", func(name string) error {
		o.plot = name
		_, err := picture.Format(name)
		return err
	})
	answer := func(dst *table.Answer, name, yes, no, usage string) {
		flags.Func(name, usage, func(value string) error {
			if *dst = map[string]table.Answer{yes: table.Yes, no: table.No}[value]; *dst == table.Detect {
				return fmt.Errorf("say %s or %s", yes, no)
			}
			return nil
		})
	}
	answer(&o.hints.DecimalComma, "decimal", "comma", "point", "the decimal `mark`, point or comma, where the file leaves it open")
	answer(&o.hints.Header, "header", "yes", "no", "`yes` or no: whether the first row of numbers names the columns")
	flags.Func("labels", "`yes` or no: whether the first column names the rows; or the names of columns that are not data, with commas between", func(value string) error {
		if answer, ok := map[string]table.Answer{"yes": table.Yes, "no": table.No}[value]; ok {
			o.hints.Labels = answer
		} else {
			o.hints.LabelColumns = append(o.hints.LabelColumns, strings.Split(value, ",")...)
		}
		return nil
	})

	var files []string
	for {
		err := flags.Parse(args)
		if errors.Is(err, flag.ErrHelp) {
			fmt.Fprintf(out, usage, table.MaxBytes>>20)
			flags.SetOutput(out)
			flags.PrintDefaults()
		}
		if err != nil {
			return o, fmt.Errorf("%w (klt -h lists the options)", err)
		}
		if flags.NArg() == 0 {
			break
		}
		files, args = append(files, flags.Arg(0)), flags.Args()[1:]
	}
	given := map[string]bool{}
	flags.Visit(func(f *flag.Flag) { given[f.Name] = true })
	switch {
	case o.output != "" && filepath.Clean(o.output) == filepath.Clean(o.plot):
		return o, errors.New("-o and -plot name the same file")
	case len(files) > 1:
		return o, fmt.Errorf("give one file, not %d", len(files))
	case spaces[o.space] == nil:
		return o, fmt.Errorf("there is no space %q; there are %s", o.space, names)
	case given["window"] && o.window < 2:
		return o, errors.New("a window needs at least 2 samples")
	case given["window"] && o.rows:
		return o, errors.New("give -window for a signal or -rows for observations, not both")
	case (given["window"] || o.rows) && len(files) == 0:
		return o, errors.New("give the file that holds the data, or - for standard input")
	case given["column"] && (!given["window"] || o.hints.Column == ""):
		return o, errors.New("-column goes with -window, and takes a name or a number")
	}
	if len(files) == 1 {
		o.file = files[0]
	}
	return o, nil
}
