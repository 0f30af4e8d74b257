package main

import (
	"bytes"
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
