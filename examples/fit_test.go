package examples_test

import (
	"context"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/coding"
	"github.com/commutant/commutant/examples/internal/table"
	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/stability/sample"
	"github.com/commutant/commutant/transforms"
)

// Weights by inverse residual find a blend of two generators from its covariance.
// They give a decoy some weight too, where the pencil gives it none.
func Example_inverseResidual() {
	const n = 64
	fourier, cosine := generators.Periodic(n), generators.Neumann(n)
	r := must(models.Heat(kit.Add(0.55, fourier, 0.45, cosine), 0.3))
	_, w, err := transforms.SynthesizeWeighted(r, fourier, cosine)
	if err != nil {
		panic(err)
	}
	// The weights are those of the generators at unit norm.
	c1, c2 := w[0]/kit.Norm(fourier), w[1]/kit.Norm(cosine)
	fmt.Printf("alpha = %.8f\n", c2/(c1+c2))

	haar := must(generators.Multiscale(n, 0.7, 0.002))
	weighted, _, err := transforms.SynthesizeWeighted(r, fourier, cosine, haar)
	if err != nil {
		panic(err)
	}
	fmt.Printf("with a decoy, the weights lose %.0e bits\n", must(coding.Penalty(r, weighted.Basis())))
	fmt.Println("the pencil loses none:", must(coding.Penalty(r, must(transforms.Synthesize(r, fourier, cosine, haar)).Basis())) < 1e-12)
	// Output:
	// alpha = 0.45000000
	// with a decoy, the weights lose 3e-05 bits
	// the pencil loses none: true
}

func median(x []float64) float64 { return slices.Sorted(slices.Values(x))[len(x)/2] }

func synthesized(r mat.Symmetric) *transforms.Transform {
	n := r.SymmetricDim()
	return must(transforms.Synthesize(r, generators.Periodic(n), generators.Neumann(n)))
}

// From five windows of the paper's own model, synthesis is far ahead of the
// sample KLT. It ties the DCT on an even mixture, and loses to it near the cosine end.
func TestSynthesisFromFiveWindows(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes many draws")
	}
	dct := must(transforms.DCT(64))
	for share, ratio := range map[float64][2]float64{0.5: {0.5, 2}, 0.1: {10, 300}} {
		random := kit.Rand(1)
		r := fourierCosine(64, share)
		var synthesis, klt []float64
		for range 41 {
			estimate := must(sample.SecondMoment(kit.Draw(random, 5, r)))
			synthesis = append(synthesis, must(coding.Penalty(r, synthesized(estimate).Basis())))
			klt = append(klt, must(coding.Penalty(r, must(transforms.KLT(estimate)).Basis())))
		}
		assert.Greater(t, median(klt), 20*median(synthesis))
		over := median(synthesis) / must(coding.Penalty(r, dct.Basis()))
		assert.True(t, ratio[0] < over && over < ratio[1], "at %v it loses %v times what the DCT does", share, over)
	}
}

// Sources that are not stationary, but have a tridiagonal generator of 2n−3 free parameters.
func TestFitReachesTheStatisticalLimit(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes many fits")
	}
	const n, count = 48, 200
	chain := kit.Jacobi(n, func(i int) float64 { return 2 * math.Sin(float64(i)/6) }, func(i int) float64 { return 1 + math.Cos(float64(i)/9)/2 })
	limit := (2*n - 3) / (2 * count * n * math.Ln2)
	for name, r := range map[string]mat.Matrix{
		"Hahn": must(models.Heat(must(generators.Hahn(n, 2, 2)), 0.003)), "drifting chain": must(models.Heat(chain, 1)),
	} {
		random := kit.Rand(2)
		var fit, klt []float64
		for range 7 {
			x := kit.Draw(random, count, r)
			fit = append(fit, must(coding.Penalty(r, must(transforms.Fit(t.Context(), x)).Basis()))/limit)
			klt = append(klt, must(coding.Penalty(r, must(transforms.KLT(must(sample.SecondMoment(x)))).Basis()))/limit)
		}
		t.Logf("%s: Fit is at %.2f times the limit, and the sample KLT at %.1f", name, median(fit), median(klt))
		assert.Less(t, median(fit), 1.5, name)
		assert.Greater(t, median(klt), 8.0, name)
	}
}

// centredWindows returns a record less its mean, in rows of n samples. If it has n channels, each loses its own mean.
func centredWindows(path string, n int) *mat.Dense {
	record := must(table.ReadFile(path, table.Hints{}))
	means := make([]float64, 1)
	if record.Cols == n {
		means = make([]float64, n)
	}
	for i, v := range record.Real {
		means[i%len(means)] += v / float64(len(record.Real)/len(means))
	}
	return kit.Fill(len(record.Real)/n, n, func(i, j int) float64 { return record.Real[i*n+j] - means[j%len(means)] })
}

// heldOut returns the coding gain in dB, and the percentage of the energy in the
// first k modes, on the odd rows of x. They are means over four evenly spread draws of count even rows.
func heldOut(x *mat.Dense, count, k int, fit func(train *mat.Dense) *transforms.Transform) (gain, energy float64) {
	rows, n := x.Dims()
	pool := (rows + 1) / 2
	test := must(sample.SecondMoment(kit.Fill(rows/2, n, func(i, j int) float64 { return x.At(2*i+1, j) })))
	for draw := range 4 {
		t := fit(kit.Fill(count, n, func(i, j int) float64 { return x.At(2*((i*pool/count+draw*max(1, pool/(4*count)))%pool), j) }))
		gain += must(coding.Gain(test, t.Basis())) / 4
		energy += 100 * must(coding.Compaction(test, must(t.Truncate(k)).Basis(), k)) / 4
	}
	return gain, energy
}

// With -v, this prints the table of docs/fitting.md.
func TestFitOnRealSignals(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes many fits")
	}
	baselines := strings.Split(strings.TrimSpace(string(must(os.ReadFile(kit.Data(t, "signal-baselines.tsv"))))), "\n")[1:]
	methods := []func(x *mat.Dense) *transforms.Transform{
		func(x *mat.Dense) *transforms.Transform { return must(transforms.Fit(context.Background(), x)) },
		func(x *mat.Dense) *transforms.Transform { return synthesized(must(sample.SecondMoment(x))) },
		func(x *mat.Dense) *transforms.Transform {
			return must(must(transforms.DCT(x.RawMatrix().Cols)).Measure(must(sample.SecondMoment(x))))
		},
		func(x *mat.Dense) *transforms.Transform { return must(transforms.KLT(must(sample.SecondMoment(x)))) },
	}
	page := "| Signal | n | K | N | Fit, dB | Synthesis | DCT | Sample KLT | Fit, % | Synthesis | DCT | Sample KLT |\n|---" + strings.Repeat("|--:", 11) + "|\n"
	near := 0
	for _, line := range baselines {
		var (
			signal                    string
			n, count                  int
			dct, synthesis, klt, best float64
		)
		must(fmt.Sscan(line, &signal, &n, &count, &dct, &synthesis, &klt, &best))
		x, k := centredWindows(kit.Data(t, "signals/"+signal+".txt"), n), n/4
		var gains, energies [4]float64
		for m, method := range methods {
			gains[m], energies[m] = heldOut(x, count, k, method)
		}
		page += fmt.Sprintf("| %s | %d | %d | %d |", signal, n, k, count)
		for _, figure := range append(gains[:], energies[:]...) {
			page += fmt.Sprintf(" %.2f |", figure)
		}
		page += "\n"
		assert.InDelta(t, synthesis, gains[1], 0.002, line)
		assert.InDelta(t, dct, gains[2], 0.002, line)
		if count >= n { // otherwise the modes that the rows do not reach are arbitrary
			assert.InDelta(t, klt, gains[3], 0.002, line)
		}
		if gains[0] > best-0.1 {
			near++
		}
		if n != 12 || count != 5 {
			assert.Greater(t, gains[0], best-0.5, line)
		}
	}
	assert.GreaterOrEqual(t, near, 19)
	t.Logf("Fit is within 0.1 dB of the best of ten methods, or above it, in %d of %d rows\n%s", near, len(baselines), page)
}

// With as many rows as columns, the sample KLT of four fifths of them is far worse than that of all.
func TestFitKeepsUpWithTheSampleKLTFromAsManyRowsAsColumns(t *testing.T) {
	const n, draws = 12, 30
	x := centredWindows(kit.Data(t, "signals/multichannel_ptb_12lead.txt"), n)
	r, rng := must(sample.SecondMoment(x)), kit.Rand(1)
	var behind float64
	for range draws {
		rows := rng.Perm(x.RawMatrix().Rows)
		few := kit.Fill(n, n, func(i, j int) float64 { return x.At(rows[i], j) })
		fitted, klt := must(transforms.Fit(context.Background(), few)), must(transforms.KLT(must(sample.SecondMoment(few))))
		behind += (must(coding.Gain(r, klt.Basis())) - must(coding.Gain(r, fitted.Basis()))) / draws
	}
	assert.Less(t, behind, 1.5, "dB")
}
