package audit

import (
	"bytes"
	"reflect"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	"github.com/commutant/commutant/internal/matrix/sparse"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/transforms"
	"github.com/commutant/commutant/transforms/continuum/harmonic"
)

// reusing is a space that writes each member into one banded buffer.
type reusing struct {
	pencil.Space
	buffer *mat.BandDense
	t      *testing.T
}

func newReusing(t *testing.T, space pencil.Space) reusing {
	n := space.Size()
	return reusing{space, mat.NewBandDense(n, n, n-1, n-1, nil), t}
}

func (s reusing) Member(k int) mat.Matrix {
	assert.True(s.t, bytes.Contains(debug.Stack(), []byte("testing.tRunner")), "Member is called off the caller's goroutine")
	clear(s.buffer.RawBand().Data)
	sparse.Visit(s.Space.Member(k), s.buffer.SetBand)
	return s.buffer
}

// copying is reusing with a new buffer for each member.
type copying struct{ reusing }

func (s copying) Member(k int) mat.Matrix { return newReusing(s.t, s.Space).Member(k) }

// numbers returns every float64 that v holds.
func numbers(v reflect.Value, depth int) (all []float64) {
	switch kind := v.Kind(); {
	case depth == 0:
	case kind == reflect.Float64:
		all = append(all, v.Float())
	case kind == reflect.Pointer || kind == reflect.Interface:
		all = numbers(v.Elem(), depth-1)
	case kind == reflect.Slice:
		for k := range v.Len() {
			all = append(all, numbers(v.Index(k), depth-1)...)
		}
	case kind == reflect.Struct:
		for k := range v.NumField() {
			all = append(all, numbers(v.Field(k), depth-1)...)
		}
	}
	return all
}

func TestASpaceMayReuseOneBuffer(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	tried := 0
	for _, c := range calls(t.Context(), 4) {
		for k, arg := range c.args {
			space, isReal := arg.(pencil.Space)
			if _, isComplex := arg.(pencil.ComplexSpace); isComplex {
				space = generators.Tridiagonal(4)
			} else if !isReal {
				continue
			}
			run := func(space pencil.Space) []float64 {
				args := make([]reflect.Value, len(c.args))
				for i, arg := range c.args {
					if args[i] = reflect.ValueOf(arg); arg == nil {
						args[i] = reflect.Zero(c.parameter(i))
					}
				}
				if args[k] = reflect.ValueOf(space); !isReal {
					args[k] = reflect.ValueOf(generators.ComplexSpace(space))
				}
				results := c.function.Call(args)
				assert.Nil(t, results[len(results)-1].Interface(), c.name())
				return numbers(results[0], 10)
			}
			tried++
			assert.Equal(t, run(copying{newReusing(t, space)}), run(newReusing(t, space)), c.name())
		}
	}
	assert.Greater(t, tried, 20)
}

// watched is a matrix that reports a call from another goroutine.
type watched struct {
	mat.Matrix
	t *testing.T
}

func (w watched) At(i, j int) float64 {
	if i == j && i%64 == 0 {
		assert.True(w.t, strings.Contains(string(debug.Stack()), "testing.tRunner"), "At is called off the caller's goroutine")
	}
	return w.Matrix.At(i, j)
}

func TestALargeMatrixIsReadOnTheCallersGoroutine(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	const n = 400
	r := watched{kit.Must(models.AR1(n, 0.9)), t}
	assert.Equal(t, n, kit.Must(transforms.Recover(r, generators.Tridiagonal(n))).Diagnosis().Parts)
	assert.Positive(t, kit.Must(pencil.Residual(r, watched{generators.Shift(n), t})))
}

func TestResultsShareNoStorage(t *testing.T) {
	a, b := kit.Symmetric(kit.Rand(1), 6), kit.Sym(kit.Symmetric(kit.Rand(2), 6))
	span := kit.Must(generators.Span(a, b))
	for _, member := range slices.Concat(kit.Must(generators.Members(span)), []mat.Matrix{span.Member(0), span.Member(1)}) {
		member.(interface{ Zero() }).Zero()
	}
	assert.True(t, mat.Equal(a, span.Member(0)) && mat.Equal(b, span.Member(1)))

	circle := kit.Must(harmonic.Circle(4))
	*circle.Transform() = *kit.Must(transforms.DCT(3))
	assert.Equal(t, 4, circle.Transform().Size())
}
