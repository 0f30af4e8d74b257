package main

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/encoding/graph6"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/graphaut"
	"github.com/commutant/commutant/internal/matrix/sparse"
)

// printGraphs times graphaut beside the programs Traces and bliss, on the graphs
// of hard-graphs.tsv and graphs.tsv and on a large tree. All must agree on the order.
func printGraphs(p *peer) {
	folder := os.Getenv("COMMUTANT_DATA")
	_, noBliss := exec.LookPath("bliss")
	if _, noTraces := exec.LookPath("dreadnaut"); noBliss != nil || noTraces != nil || folder == "" {
		fmt.Println("No graphs: they need the programs bliss and dreadnaut, and COMMUTANT_DATA.")
		return
	}
	fmt.Println("| Graph | Vertices | commutant | Traces | bliss | Times as fast as the faster |\n|---|---:|---:|---:|---:|---:|")
	for _, g := range readGraphs(filepath.Join(folder, "hard-graphs.tsv")) {
		g.race(p.file).print(g.name, g.size())
	}
	tree := namedGraph{"tree", must(graphaut.Adjacency(preferentialTree(100_000))), ""}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	group := must(graphaut.Automorphisms(context.Background(), tree.adjacency))
	runtime.ReadMemStats(&after)
	tree.order = group.Order().String()
	tree.race(p.file).print(tree.name, tree.size())

	graphs := readGraphs(filepath.Join(folder, "graphs.tsv"))
	var total graphTimes
	var fromGraph, fromDense, fromDiffusion float64
	for _, g := range graphs {
		times := g.race(p.file)
		if g.adjacency.SymmetricDim() > 300 {
			times.print(g.name, g.size())
		}
		total = graphTimes{total.ours + times.ours, total.traces + times.traces, total.bliss + times.bliss}
		nodes := toGraph(g.adjacency)
		fromGraph += medianTime(func() { g.check(must(graphaut.GraphAutomorphisms(context.Background(), nodes))) })
		fromDense += g.time(mat.DenseCopyOf(g.adjacency))
		fromDiffusion += g.time(must(graphaut.Diffusion(nodes, 1)))
	}
	total.print(fmt.Sprintf("All %d", len(graphs)), "")
	fmt.Printf("\nAll %d from gonum graphs: %s; from dense matrices: %s; from diffusions: %s.\n",
		len(graphs), duration(fromGraph), duration(fromDense), duration(fromDiffusion))
	fmt.Printf("The tree: %d generators, an order of %d digits, %d MB allocated in all.\n",
		len(group.GeneratorCycles()), len(tree.order), (after.TotalAlloc-before.TotalAlloc)/1e6)
}

type namedGraph struct {
	name      string
	adjacency mat.Symmetric
	order     string
}

func (g namedGraph) size() string { return fmt.Sprint(g.adjacency.SymmetricDim()) }

func readGraphs(path string) (graphs []namedGraph) {
	for _, line := range strings.Split(strings.TrimSpace(string(must(os.ReadFile(path)))), "\n")[1:] {
		fields := strings.Split(line, "\t")
		graphs = append(graphs, namedGraph{fields[0], must(graphaut.Adjacency(graph6.Graph(fields[1]))), fields[2]})
	}
	return graphs
}

// preferentialTree joins each new vertex to an end of a random edge.
func preferentialTree(n int) graph.Undirected {
	g, ends, random := simple.NewUndirectedGraph(), []simple.Node{0}, rand.New(rand.NewPCG(1, 2))
	for v := simple.Node(1); int(v) < n; v++ {
		u := ends[random.IntN(len(ends))]
		g.SetEdge(simple.Edge{F: u, T: v})
		ends = append(ends, u, v)
	}
	return g
}

func toGraph(a mat.Symmetric) graph.Undirected {
	g := simple.NewUndirectedGraph()
	for i := range a.SymmetricDim() {
		g.AddNode(simple.Node(i))
	}
	sparse.Visit(a, func(i, j int, _ float64) { g.SetEdge(simple.Edge{F: simple.Node(i), T: simple.Node(j)}) })
	return g
}

type graphTimes struct{ ours, traces, bliss float64 }

func (g namedGraph) race(file string) graphTimes {
	return graphTimes{g.time(g.adjacency), timeTraces(file, g), timeBliss(file, g)}
}

func (t graphTimes) print(name string, vertices string) {
	cell := func(seconds float64) string {
		if math.IsInf(seconds, 1) {
			return "over " + duration(patience.Seconds())
		}
		return duration(seconds)
	}
	fmt.Printf("| %s | %s | %s | %s | %s | %.2f |\n", name, vertices, duration(t.ours), cell(t.traces), cell(t.bliss), min(t.traces, t.bliss)/t.ours)
}

// time returns our time on one form of the graph.
func (g namedGraph) time(r mat.Matrix) float64 {
	return medianTime(func() { g.check(must(graphaut.Automorphisms(context.Background(), r))) })
}

func (g namedGraph) check(found *graphaut.Symmetry) {
	if got := found.Order().String(); got != g.order || !found.Complete {
		check(fmt.Errorf("the order of %s is %s, not %s", g.name, got, g.order))
	}
}

// medianTime times one call in each round.
func medianTime(work func()) float64 {
	times := make([]float64, max(*rounds, 1))
	for k := range times {
		runtime.GC()
		start := time.Now()
		work()
		times[k] = time.Since(start).Seconds()
	}
	return median(times)
}
