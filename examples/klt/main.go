// Klt recovers the transform that a covariance hides, finds one for a signal or a table, and applies it.
//
// Usage:
//
//	klt                    recover the Slepian basis from a built-in covariance
//	klt FILE               recover the transform of the covariance in FILE
//	klt -window N FILE     fit a transform to windows of the signal in FILE
//	klt -rows FILE         fit a transform to the rows of FILE
//	klt -pca FILE          find the principal components of the rows of FILE
//	klt -apply SAVED FILE  write the scores of the rows of FILE in a saved transform
//
// FILE is text or a NumPy .npy file, and - is standard input. Run klt -h for the options.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	context.AfterFunc(ctx, stop) // a second interrupt ends what does not heed the first
	err := run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
	if err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "klt:", err)
		os.Exit(1)
	}
}

// program is one run of klt.
type program struct {
	options
	in        io.Reader
	out, logs io.Writer
}

func run(ctx context.Context, args []string, in io.Reader, out, logs io.Writer) error {
	o, err := parseOptions(args, out)
	if err != nil {
		return err
	}
	p := program{o, in, out, logs}
	switch {
	case o.apply != "":
		return p.applySaved()
	case o.pca:
		return p.principalComponents(ctx)
	case o.window > 0 || o.rows:
		return p.fit(ctx)
	}
	return p.recover(ctx)
}
