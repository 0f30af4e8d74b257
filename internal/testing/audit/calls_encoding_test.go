package audit

import (
	"bytes"
	"context"
	"encoding/gob"
	"encoding/json"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	"github.com/commutant/commutant/generators/perm"
	"github.com/commutant/commutant/graphaut"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/spectrum"
	"github.com/commutant/commutant/stability"
	"github.com/commutant/commutant/stability/sample"
	"github.com/commutant/commutant/transforms"
	"github.com/commutant/commutant/transforms/continuum"
	"github.com/commutant/commutant/transforms/continuum/dunkl"
	"github.com/commutant/commutant/transforms/isotypic"
)

// encoded lists the types whose methods for JSON and gob are tried here.
var encoded = []string{"generators/perm.Group", "graphaut.Symmetry", "graphaut.Sequence", "graphaut.Step", "graphaut.Inference", "spectrum.Diagnosis",
	"transforms.Diagnosis", "transforms/continuum/dunkl.Estimate", "transforms/continuum.Expansion",
	"transforms/isotypic.Decomposition", "stability.Bound", "stability.BlockBounds", "stability.Threshold", "stability.Interval",
	"stability/sample.Accumulator", "pencil.Solution", "pencil.ComplexSolution"}

func isEncoded(path, name string) bool {
	kind, method, _ := strings.Cut(name, ".")
	return slices.Contains(encoded, path+"."+kind) && (strings.HasSuffix(method, "arshalJSON") || strings.HasPrefix(method, "Gob"))
}

// survives checks that what view sees of v comes back from JSON and gob, alone and in fields.
func survives[T, V any](t *testing.T, v T, view func(*T) V) {
	t.Helper()
	type fields struct {
		Value         T
		Pointer, None *T
		After         int
	}
	name := reflect.TypeFor[T]().String()
	var alone, aloneGob T
	var in, inGob fields
	require.NoError(t, json.Unmarshal(kit.Must(json.Marshal(v)), &alone), name)
	require.NoError(t, json.Unmarshal(kit.Must(json.Marshal(fields{v, &v, nil, 7})), &in), name)
	var stream bytes.Buffer
	encoder, decoder := gob.NewEncoder(&stream), gob.NewDecoder(&stream)
	require.NoError(t, encoder.Encode(v), name)
	require.NoError(t, encoder.Encode(fields{v, &v, nil, 7}), name)
	require.NoError(t, decoder.Decode(&aloneGob), name)
	require.NoError(t, decoder.Decode(&inGob), name)
	for _, got := range []*T{&alone, &aloneGob, &in.Value, in.Pointer, &inGob.Value, inGob.Pointer} {
		assert.Equal(t, view(&v), view(got), name)
	}
	assert.True(t, in.None == nil && inGob.None == nil && in.After == 7 && inGob.After == 7, name)
	assert.ErrorIs(t, json.Unmarshal([]byte("[1]"), &alone), pencil.ErrEncoding, name)
	assert.NoError(t, json.Unmarshal([]byte("{}"), &alone), name)
}

func itself[T any](v *T) T { return *v }

func TestInfinitiesSurviveJSONAndGob(t *testing.T) {
	inf := math.Inf(1)
	d := spectrum.Diagnosis{Match: spectrum.Exact, Residual: 1e-17, Gap: inf, KernelDim: 1, Ties: 1}
	survives(t, d, itself)
	survives(t, transforms.Diagnosis{Diagnosis: d, Parts: 3}, itself)
	survives(t, dunkl.Estimate{K: 2, Square: 4, Diagnosis: d}, itself)
	survives(t, stability.BlockBounds{Leakage: 1, Separation: inf, Energy: stability.Bound{Value: inf}}, itself)
	survives(t, stability.Threshold{Value: 1, Residual: inf}, itself)
	survives(t, graphaut.Step{Dim: 1, Value: inf, Perm: perm.Perm{1, 0}}, itself)
}

func TestResultsSurviveJSONAndGob(t *testing.T) {
	ctx, r, dihedral := context.Background(), kit.Must(models.AR1(6, 0.5)), kit.Must(perm.Dihedral(6))
	group := func(g *perm.Group) []any { return []any{g.Degree(), g.Order(), g.Generators()} }
	survives(t, *dihedral, group)
	survives(t, *kit.Must(perm.NewGroup(3)), group)
	survives(t, *kit.Must(graphaut.Automorphisms(ctx, r)), func(s *graphaut.Symmetry) []any {
		return []any{group(s.Group), s.Complete, s.Ambiguous, group(s.Enclosing)}
	})
	survives(t, *kit.Must(graphaut.Sequential(ctx, r, kit.Must(perm.Differences(dihedral.Generators()...)))), func(s *graphaut.Sequence) []any {
		return []any{group(s.Group), s.Steps}
	})
	survives(t, graphaut.Inference{Group: dihedral, Gain: 0.5, Margin: math.Inf(1)}, func(f *graphaut.Inference) []any {
		return []any{group(f.Group), f.Gain, f.Margin}
	})
	survives(t, *kit.Must(isotypic.Decompose(kit.Must(perm.Cyclic(6)))), func(d *isotypic.Decomposition) []any {
		return []any{d.Irreducibles(), d.Sectors(), kit.Must(d.Average(r))}
	})
	survives(t, *kit.Must(continuum.KLT(continuum.Wiener, 1, 3, 3)), func(e *continuum.Expansion) []any {
		return []any{e.Variances(), e.Errors(), e.Converged(), e.Mode(2, 1.7), kit.Must(e.TruncationError(2)), float32(kit.Must(e.Forward(math.Cos))[1])}
	})
	var sums sample.Accumulator
	require.NoError(t, sums.Add(r))
	survives(t, sums, func(a *sample.Accumulator) []any { return []any{a.Count(), a.Mean(), kit.Must(a.Covariance())} })

	var interval stability.Interval
	require.NoError(t, json.Unmarshal(kit.Must(json.Marshal(stability.Interval{Generator: generators.Shift(4), Angle: 0.5})), &interval))
	assert.True(t, mat.Equal(generators.Shift(4), interval.Generator) && interval.Angle == 0.5)
	var pairs struct {
		Residuals    []float64
		Coefficients [][]float64
	}
	solution := kit.Must(pencil.Solve(r, generators.Tridiagonal(6)))
	require.NoError(t, json.Unmarshal(kit.Must(json.Marshal(solution)), &pairs))
	assert.Equal(t, [][]float64{solution.Residuals(), solution.Coefficients(2)}, [][]float64{pairs.Residuals, pairs.Coefficients[2]})
	complexSolution := kit.Must(pencil.SolveHermitian(kit.Chirped(r), generators.HermitianTridiagonal(6)))
	require.NoError(t, json.Unmarshal(kit.Must(json.Marshal(complexSolution)), &pairs))
	assert.Equal(t, real(complexSolution.Coefficients(2)[1]), pairs.Coefficients[2][2])
}

func TestJSONOfTheFirstReleaseStillDecodes(t *testing.T) {
	const text = `{"Match":1,"Residual":1e-17,"Gap":0.5,"KernelDim":1,"Ties":1,"Partial":false,"Parts":8}`
	var d transforms.Diagnosis
	require.NoError(t, json.Unmarshal([]byte(text), &d))
	assert.Equal(t, text, string(kit.Must(json.Marshal(d))))
	var s graphaut.Symmetry
	require.NoError(t, json.Unmarshal([]byte(`{"Complete":true,"Ambiguous":false,"Enclosing":{}}`), &s))
	assert.True(t, s.Complete && s.Enclosing.Degree() == 0)
}

func TestDamagedJSONIsRefused(t *testing.T) {
	for text, v := range map[string]json.Unmarshaler{
		`{"Degree":3,"Generators":[[0,0,1]]}`:                                  new(perm.Group),
		`{"Degree":-1}`:                                                        new(perm.Group),
		`{"Group":{"Degree":2,"Generators":[[0]]}}`:                            new(graphaut.Symmetry),
		`{"Gap":"wide"}`:                                                       new(spectrum.Diagnosis),
		`{"Count":2,"Origin":[1],"Offset":[1],"Scatter":[[1,2]]}`:              new(sample.Accumulator),
		`{"Lo":0,"Hi":1,"Nodes":1000000000}`:                                   new(continuum.Expansion),
		`{"Irreducibles":[{"Dim":2,"Multiplicity":1,"Type":1}],"Modes":[[1]]}`: new(isotypic.Decomposition),
		`{"Generator":{"Rows":[[1,2]]}}`:                                       new(stability.Interval),
	} {
		assert.ErrorIs(t, v.UnmarshalJSON([]byte(text)), pencil.ErrEncoding, text)
	}
}
