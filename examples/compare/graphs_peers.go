package main

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"math/big"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"time"

	"github.com/commutant/commutant/internal/matrix/sparse"
)

// patience is the time after which a peer is stopped. Its time is then infinite.
const patience = 5 * time.Second

// edgeLines writes each edge in a format, with vertices that count from 1.
func edgeLines(g namedGraph, format string) (lines []byte, count int) {
	sparse.Visit(g.adjacency, func(i, j int, _ float64) {
		if i < j {
			lines, count = fmt.Appendf(lines, format, i+1, j+1), count+1
		}
	})
	return lines, count
}

// runProgram returns what a program prints on reading a file, or nil if it had to be stopped.
// The output tells success from failure, since some files are meant to fail.
func runProgram(file, name string) []byte {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	input := must(os.Open(file))
	defer input.Close()
	command := exec.CommandContext(ctx, name)
	command.Stdin = input
	output, _ := command.CombinedOutput()
	if ctx.Err() != nil {
		return nil
	}
	return output
}

// timeBliss returns the time of the search alone. bliss's own clock is too coarse, so that
// is the least time of its process, less that of one which stops at a fault in the file's last line.
func timeBliss(file string, g namedGraph) float64 {
	edges, count := edgeLines(g, "e %d %d\n")
	fastest := func(count int, last, want string) float64 {
		check(os.WriteFile(file, fmt.Appendf(nil, "p edge %s %d\n%s%s", g.size(), count, edges, last), 0o600))
		least := math.Inf(1)
		for range max(*rounds, 1) {
			start := time.Now()
			output := runProgram(file, "bliss")
			if output == nil {
				break
			}
			least = min(least, time.Since(start).Seconds())
			if !bytes.Contains(output, []byte(want)) {
				check(fmt.Errorf("bliss did not print %q for %s", want, g.name))
			}
		}
		return least
	}
	return max(0, fastest(count, "", g.order+"\n")-fastest(count+1, "e\n", "line"))
}

var tracesReport = regexp.MustCompile(`(?s)grpsize=([0-9.e]+);.*cpu time = ([0-9.]+)`)

// timeTraces returns the time of the search alone, by dreadnaut's own clock. That
// is coarse, so a short search is repeated.
func timeTraces(file string, g namedGraph) float64 {
	edges, _ := edgeLines(g, "%d:%d\n")
	for repeats := 1; ; repeats *= 4 {
		check(os.WriteFile(file, fmt.Appendf(nil, "At -a -m V=0 M=%d $=1 n=%s g\n%s.\nx\n", repeats, g.size(), edges), 0o600))
		output := runProgram(file, "dreadnaut")
		if output == nil {
			return math.Inf(1)
		}
		report := tracesReport.FindSubmatch(output)
		if report == nil {
			check(fmt.Errorf("dreadnaut printed no order and time for %s", g.name))
		}
		// Traces rounds a large order.
		got, _, err := big.ParseFloat(string(report[1]), 10, 64, big.ToNearestEven)
		check(err)
		want, _, err := big.ParseFloat(g.order, 10, 64, big.ToNearestEven)
		check(err)
		if ratio, _ := got.Quo(got, want).Float64(); ratio < 1-1e-9 || ratio > 1+1e-9 {
			check(fmt.Errorf("the order of %s by Traces is %s", g.name, report[1]))
		}
		if seconds := must(strconv.ParseFloat(string(report[2]), 64)); seconds*float64(repeats) >= 0.05 || repeats > 1<<14 {
			return seconds
		}
	}
}
