package main

import (
	"bytes"
	"fmt"
	"math"
	"math/cmplx"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/coding"
	"github.com/commutant/commutant/examples/internal/table"
	"github.com/commutant/commutant/generators/models"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/stability/sample"
	"github.com/commutant/commutant/transforms"
)

func gainIn(out, name string) float64 {
	return kit.Must(strconv.ParseFloat(regexp.MustCompile(name + ` +(\S+) dB`).FindStringSubmatch(out)[1], 64))
}

func TestWindowsOfASignal(t *testing.T) {
	r := kit.Must(models.AR1(12, -0.9))
	x := kit.Add(1, kit.Draw(kit.Rand(1), 60, r), 1, kit.Fill(60, 12, func(int, int) float64 { return 2048 }))
	name := filepath.Join(t.TempDir(), "basis.csv")
	var out, logs bytes.Buffer
	signal := strings.NewReader(asText(mat.NewDense(720, 1, x.RawMatrix().Data)))
	require.NoError(t, run(t.Context(), []string{"-window", "12", "-space", "cyclic", "-o", name, "-"}, signal, &out, &logs))
	assert.Empty(t, logs.String(), "progress is for a terminal")
	assert.Regexp(t, `(?s)60 windows of 12.*Mean +204[78]\.\d+ throughout.*: significant.*dct.*klt.*cyclic`, out.String())
	assert.InDelta(t, kit.Must(coding.Gain(r, kit.Must(transforms.KLT(r)).Basis())), gainIn(out.String(), "Fit"), 1)
	assert.Greater(t, gainIn(out.String(), "Fit"), max(gainIn(out.String(), "DCT"), gainIn(out.String(), "sample KLT")))
	basis := mat.NewDense(12, 12, kit.Must(table.ReadFile(name, table.Hints{Square: true})).Real)
	assert.Less(t, kit.Must(coding.Penalty(r, basis)), 0.01)
}

func TestRowsAsObservations(t *testing.T) {
	random := kit.Rand(2)
	x := kit.Mul(kit.Gaussian(random, 80, 5), kit.Diag(100, 30, 10, 3, 1), kit.Orthogonal(random, 5))
	out := kit.Must(report(t, asText(x), "-rows", "-"))
	assert.Contains(t, out, "80 rows of 5")
	assert.Greater(t, gainIn(out, "Fit"), gainIn(out, "DCT")+3)
	assert.Contains(t, kit.Must(report(t, "1 7\n4 7\n2 7\n9 7\n", "-rows", "-")), "constant in column 2")
}

func TestRowsAsImages(t *testing.T) {
	var r mat.Dense
	r.Kronecker(kit.Must(models.AR1(4, 0.95)), kit.Must(models.AR1(6, -0.8)))
	x := kit.Draw(kit.Rand(3), 400, &r)
	text, unseen := asText(x), kit.Must(sample.SecondMoment(alternate(x, 1)))
	out := kit.Must(report(t, text, "-grid", "4x6", "-"))
	assert.Regexp(t, `(?s)over the separable DCT.*separable-dct`, out)
	assert.InDelta(t, kit.Must(coding.Gain(unseen, kit.Must(transforms.KLT(&r)).Basis())), gainIn(out, "Fit"), 0.1)
	cosines := kit.Must(transforms.Separable(kit.Must(transforms.DCT(4)), kit.Must(transforms.DCT(6))))
	assert.InDelta(t, kit.Must(coding.Gain(unseen, cosines.Basis())), gainIn(out, "  DCT"), 0.01)
	assert.Error(t, kit.Err(report(t, text, "-grid", "5x5", "-")))
}

func TestWindowsOfAComplexSignal(t *testing.T) {
	random, pole, state := kit.Rand(4), cmplx.Rect(0.95, 1), 0i
	var text strings.Builder
	for range 4000 {
		state = pole*state + complex(random.NormFloat64(), random.NormFloat64())
		fmt.Fprintf(&text, "%g%+gj\n", real(state), imag(state))
	}
	saved := filepath.Join(t.TempDir(), "t.klt")
	out := kit.Must(report(t, text.String(), "-window", "8", "-save", saved, "-plot", saved+".png", "-"))
	assert.InDelta(t, -10*math.Log10(1-0.95*0.95)*7/8, gainIn(out, "Fit"), 0.7)
	assert.Greater(t, gainIn(out, "Fit"), gainIn(out, "  DFT")+1)
	assert.Equal(t, 500, strings.Count(kit.Must(report(t, text.String(), "-window", "8", "-apply", saved, "-")), "\n"))
}

func TestFamilyIsNamed(t *testing.T) {
	assert.Regexp(t, `Family +slepian\(0\.1\): fits`, kit.Must(report(t, "")))
	assert.Regexp(t, `Family +none; the nearest`, kit.Must(report(t, asText(kit.Definite(kit.Rand(1), 8)), "-")))
	x := kit.Draw(kit.Rand(1), 3000, kit.Must(models.AR1(10, 0.6)))
	assert.Regexp(t, `Family +markov\(0\.[56]\d*\): fits`, kit.Must(report(t, asText(x), "-rows", "-")))
	assert.Regexp(t, `Family +markov`, kit.Must(report(t, asText(kit.Must(sample.Covariance(x))), "-observations", "3000", "-")))
}

func TestSingularDataHaveABasisButNoGain(t *testing.T) {
	name := filepath.Join(t.TempDir(), "basis.csv")
	for reason, column := range map[string]func(row []float64) float64{
		`no held-out coding gain.*constant in column "d"`: func([]float64) float64 { return 0.1 },
		`sample KLT +none\n.*combinations of others`:      func(row []float64) float64 { return row[0] - 2*row[6] },
	} {
		x := kit.Gaussian(kit.Rand(5), 300, 8)
		for i := range 300 {
			x.Set(i, 3, column(x.RawRowView(i)))
		}
		out, _ := reportAndNotes(t, "a,b,c,d,e,f,g,h\n"+asText(x), "-rows", "-o", name, "-")
		assert.Regexp(t, reason, out)
		assert.Len(t, kit.Must(table.ReadFile(name, table.Hints{Square: true})).Real, 64)
	}
}

func TestFitRefusals(t *testing.T) {
	for message, args := range map[string][]string{
		"not both":        {"-rows", "-window", "4", "-"},
		"give the file":   {"-rows"},
		"has 2 rows":      {"-rows", "-"},
		"fewer than 4":    {"-window", "2", "-"},
		"goes with -wind": {"-rows", "-column", "1", "-"},
	} {
		assert.ErrorContains(t, kit.Err(report(t, "3 5\n4 2\n", args...)), message)
	}
}
