package examples_test

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/coding"
	"github.com/commutant/commutant/generators/perm"
	"github.com/commutant/commutant/graphaut"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/transforms"
	"github.com/commutant/commutant/transforms/isotypic"
)

// diffusionOn returns (I+L)⁻¹ for the graph on n nodes that joins i to j < i by a rule.
func diffusionOn(n int, joined func(i, j int) bool) *mat.SymDense {
	g := simple.NewUndirectedGraph()
	for i := range n {
		for j := range i {
			if joined(i, j) {
				g.SetEdge(simple.Edge{F: simple.Node(i), T: simple.Node(j)})
			}
		}
	}
	return must(graphaut.Diffusion(g, 1))
}

func onHexagon(i, j int) bool { return i-j == 1 || i-j == 5 }

func onPrism(i, j int) bool { return i/3 == j/3 || i-j == 3 }

func permBy(n int, image func(i int) int) perm.Perm {
	p := make(perm.Perm, n)
	for i := range p {
		p[i] = image(i)
	}
	return p
}

// From a covariance to its group, its sectors and its transform. Once the
// symmetry is slightly broken, the transform loses exactly the information that the sectors share.
func Example_symmetry() {
	r := diffusionOn(6, onPrism)
	group := must(graphaut.Automorphisms(context.Background(), r))
	sectors := must(isotypic.Decompose(group)).Sectors()
	t := must(transforms.Blockwise(r, sectors))
	fmt.Printf("%v symmetries, %d sectors, variances %.3f\n", group.Order(), len(sectors), t.Variances())

	r.SetSym(0, 0, 1.05*r.At(0, 0))
	exact := must(graphaut.Automorphisms(context.Background(), r))
	near := must(graphaut.Automorphisms(context.Background(), r, graphaut.Tolerance(0.05)))
	fmt.Printf("with one variance 5%% up: %v exact symmetries, %v within 5%%\n", exact.Order(), near.Order())

	t = must(transforms.Blockwise(r, sectors))
	fmt.Printf("loss %.3e bits per sample\n", must(coding.Penalty(r, t.Basis())))
	fmt.Printf("shared information %.3e bits per sample\n", must(coding.MultiInformation(r, sectors))/(6*math.Ln2))
	// Output:
	// 12 symmetries, 4 sectors, variances [1.000 0.333 0.250 0.250 0.167 0.167]
	// with one variance 5% up: 2 exact symmetries, 12 within 5%
	// loss 1.830e-04 bits per sample
	// shared information 1.830e-04 bits per sample
}

// The residual of a diffusion covariance is zero at the graph's automorphisms.
// In five of the paper's six graphs, several of its candidates tie.
func Example_sixGraphs() {
	names := []string{"shift", "reflection", "transposition", "block swap", "3-cycle"}
	for _, c := range []struct {
		name   string
		n      int
		joined func(i, j int) bool
	}{
		{"C6", 6, onHexagon},
		{"K4", 4, func(int, int) bool { return true }},
		{"P6", 6, func(i, j int) bool { return i-j == 1 }},
		{"prism", 6, onPrism},
		{"K3,3", 6, func(i, j int) bool { return i/3 != j/3 }},
		{"K3", 3, func(int, int) bool { return true }},
	} {
		n, r := c.n, diffusionOn(c.n, c.joined)
		best := must(graphaut.Rank(r,
			permBy(n, func(i int) int { return (i + 1) % n }), permBy(n, func(i int) int { return n - 1 - i }), must(perm.Parse(n, "(0 1)")),
			permBy(n, func(i int) int { return (i + n/2) % n }), must(perm.Parse(n, "(0 1 2)"))))[0]
		var tied []string
		for _, k := range best.Candidates {
			tied = append(tied, names[k])
		}
		fmt.Printf("%s: order %v, exact %v: %q\n", c.name, must(graphaut.Automorphisms(context.Background(), r)).Order(), best.Exact, tied)
	}
	// Output:
	// C6: order 12, exact true: ["shift" "reflection" "block swap"]
	// K4: order 24, exact true: ["shift" "reflection" "transposition" "block swap" "3-cycle"]
	// P6: order 2, exact true: ["reflection"]
	// prism: order 12, exact true: ["reflection" "block swap"]
	// K3,3: order 72, exact true: ["reflection" "transposition" "block swap" "3-cycle"]
	// K3: order 6, exact true: ["shift" "reflection" "transposition" "block swap" "3-cycle"]
}

// Each of four covariances selects its own generator. The paper's directional
// process is complex; a real circulant cannot tell left from right, so it selects
// the reflection too. The modulation enters as its real part.
func Example_fourCovariances() {
	const n = 8
	fill := func(at func(i, j int) float64) mat.Matrix {
		m := mat.NewDense(n, n, nil)
		m.Apply(func(i, j int, _ float64) float64 { return at(i, j) }, m)
		return m
	}
	diagonal := func(at func(i float64) float64) mat.Matrix {
		d := mat.NewDiagDense(n, nil)
		for i := range n {
			d.SetDiag(i, at(float64(i)))
		}
		return d
	}
	circulant := fill(func(i, j int) (sum float64) {
		for k := range n {
			sum += math.Cos(2*math.Pi*float64(k*(i-j))/n) / float64(k+1)
		}
		return sum
	})
	markov := fill(func(i, j int) float64 { return math.Pow(0.8, math.Abs(float64(i-j))) })
	sigma := must(perm.Parse(n, "(0 1)(2 3 4)(6 7)"))
	names := []string{"shift", "reflection", "modulation", "permutation"}
	candidates := []mat.Matrix{
		must(permBy(n, func(i int) int { return (i + 1) % n }).Matrix()), must(permBy(n, func(i int) int { return n - 1 - i }).Matrix()),
		diagonal(func(i float64) float64 { return math.Cos(2 * math.Pi * i / n) }), must(sigma.Matrix()),
	}
	for _, r := range []mat.Matrix{circulant, markov, diagonal(func(i float64) float64 { return i + 1 }), must(isotypic.Average(markov, must(perm.NewGroup(n, sigma))))} {
		var commuting []string
		for k, a := range candidates {
			if must(pencil.Residual(r, a)) < 1e-12 {
				commuting = append(commuting, names[k])
			}
		}
		fmt.Println(commuting, "order", must(graphaut.Automorphisms(context.Background(), r)).Order())
	}
	// Output:
	// [shift reflection] order 16
	// [reflection] order 2
	// [modulation] order 1
	// [permutation] order 12
}

// The sequential procedure on the six-cycle, with the paper's candidates. The
// paper stops at the 6 rotations; rounding both signs of a generator finds all 12 symmetries.
func Example_sixCycle() {
	r, decoy := diffusionOn(6, onHexagon), must(perm.Parse(6, "(0 2)"))
	space := must(perm.Differences(
		must(perm.Parse(6, "(0 1 2 3 4 5)")), must(perm.Parse(6, "(0 2 4)(1 3 5)")), must(perm.Parse(6, "(0 5)(1 4)(2 3)")), decoy))
	found := must(graphaut.Sequential(context.Background(), r, space))
	last := found.Steps[len(found.Steps)-1]
	fmt.Printf("order %v; the last step has dimension %d and is accepted: %v\n", found.Order(), last.Dim, last.Accepted)
	fmt.Printf("δ of the decoy %.6f, of the paper's last rounding %.6f\n",
		must(graphaut.Residual(r, decoy)), must(graphaut.Residual(r, must(perm.Parse(6, "(0 1 2 5 4 3)")))))
	// Output:
	// order 12; the last step has dimension 1 and is accepted: false
	// δ of the decoy 0.111859, of the paper's last rounding 0.136999
}
