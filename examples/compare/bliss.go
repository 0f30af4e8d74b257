package main

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/encoding/graph6"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/graphaut"
	"github.com/commutant/commutant/internal/matrix/sparse"
)

// printBliss times graphaut beside the program bliss on the graphs of
// graphs.tsv, and on a torus.
//
// bliss runs as a process that reads a file, and its own clock is too coarse. So
// its time is given twice: whole, and less that of a run which parses the same
// file but stops at a fault in the last line. The second leaves out its start
// and its parsing, while our times include reading a gonum graph or a matrix.
func printBliss(p *peer) {
	folder := os.Getenv("COMMUTANT_DATA")
	if _, err := exec.LookPath("bliss"); err != nil || folder == "" {
		fmt.Println("No graphs: they need the program bliss, and COMMUTANT_DATA.")
		return
	}
	fmt.Println("| Graph | bliss | bliss, search alone | gonum graph | Sparse matrix | Dense matrix | Diffusion |\n|---|---:|---:|---:|---:|---:|---:|")
	printRow := func(name string, times []float64) {
		for _, seconds := range times {
			name += " | " + duration(seconds)
		}
		fmt.Printf("| %s |\n", name)
	}
	lines := strings.Split(strings.TrimSpace(string(must(os.ReadFile(filepath.Join(folder, "graphs.tsv"))))), "\n")[1:]
	totals := make([]float64, 6)
	for _, line := range lines {
		fields := strings.Split(line, "\t")
		a := must(graphaut.Adjacency(graph6.Graph(fields[1])))
		g := toGraph(a)
		times := append(timeSparse(p.file, g, fields[2]), timeMatrix(mat.DenseCopyOf(a), fields[2]), timeMatrix(must(graphaut.Diffusion(g, 1)), fields[2]))
		for k, seconds := range times {
			totals[k] += seconds
		}
		if a.SymmetricDim() > 100 {
			printRow(fields[0], times)
		}
	}
	printRow(fmt.Sprintf("All %d", len(lines)), totals)

	const side = 100
	torus := simple.NewUndirectedGraph()
	for i := range side * side {
		torus.SetEdge(simple.Edge{F: simple.Node(i), T: simple.Node((i + side) % (side * side))})
		torus.SetEdge(simple.Edge{F: simple.Node(i), T: simple.Node(i - i%side + (i+1)%side)})
	}
	printRow("torus_100x100", timeSparse(p.file, torus, fmt.Sprint(8*side*side)))
}

func toGraph(a mat.Symmetric) graph.Undirected {
	g := simple.NewUndirectedGraph()
	for i := range a.SymmetricDim() {
		g.AddNode(simple.Node(i))
	}
	sparse.Visit(a, func(i, j int, _ float64) { g.SetEdge(simple.Edge{F: simple.Node(i), T: simple.Node(j)}) })
	return g
}

// timeSparse returns bliss's two times, and ours from the graph and from its sparse matrix.
func timeSparse(file string, g graph.Undirected, order string) []float64 {
	a := must(graphaut.Adjacency(g))
	var edges bytes.Buffer
	count := 0
	sparse.Visit(a, func(i, j int, _ float64) {
		if i < j {
			count++
			fmt.Fprintf(&edges, "e %d %d\n", i+1, j+1)
		}
	})
	bliss := func(count int, last, want string) float64 {
		check(os.WriteFile(file, fmt.Appendf(nil, "p edge %d %d\n%s%s", a.SymmetricDim(), count, edges.Bytes(), last), 0o600))
		return medianTime(func() {
			// The output tells success from failure; the faulty file is meant to fail.
			output, _ := exec.Command("bliss", file).CombinedOutput()
			if !bytes.Contains(output, []byte(want)) {
				check(fmt.Errorf("bliss did not print %q", want))
			}
		})
	}
	whole := bliss(count, "", order+"\n")
	return []float64{whole, max(0, whole-bliss(count+1, "e\n", "line")),
		medianTime(func() { checkOrder(must(graphaut.GraphAutomorphisms(context.Background(), g)), order) }), timeMatrix(a, order)}
}

func timeMatrix(r mat.Matrix, order string) float64 {
	return medianTime(func() { checkOrder(must(graphaut.Automorphisms(context.Background(), r)), order) })
}

func checkOrder(g *graphaut.Symmetry, want string) {
	if got := g.Order().String(); got != want || !g.Complete {
		check(fmt.Errorf("the order is %s, not %s", got, want))
	}
}

// medianTime times one call in each round.
func medianTime(work func()) float64 {
	times := make([]float64, max(*rounds, 1))
	for k := range times {
		start := time.Now()
		work()
		times[k] = time.Since(start).Seconds()
	}
	return median(times)
}
