package transforms_test

import (
	"bytes"
	"runtime"
	"runtime/debug"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	"github.com/commutant/commutant/generators/perm"
	kit "github.com/commutant/commutant/internal/testing/testkit"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/transforms"
)

// onTestGoroutine fails the test if another goroutine calls it.
func onTestGoroutine(t *testing.T) {
	assert.True(t, bytes.Contains(debug.Stack(), []byte("testing.tRunner")), "a user's method ran on another goroutine")
}

// bufferedSpace returns every member in the same storage.
type bufferedSpace struct {
	pencil.Space
	t      *testing.T
	buffer *mat.Dense
}

func (s bufferedSpace) Member(k int) mat.Matrix {
	onTestGoroutine(s.t)
	s.buffer.Copy(s.Space.Member(k))
	return s.buffer
}

type watchedGroup struct {
	*perm.Group
	t *testing.T
}

func (g watchedGroup) Generators() []perm.Perm {
	onTestGoroutine(g.t)
	return g.Group.Generators()
}

func TestSpacesAndGroupsAreReadByTheCaller(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	const n = 10
	r := kit.Must(models.Heat(kit.Must(generators.Hahn(n, 2, 2)), 0.05))
	x, space, group := kit.Draw(kit.Rand(1), 40, r), generators.Tridiagonal(n), kit.Must(perm.Cyclic(n))
	buffered := bufferedSpace{space, t, mat.NewDense(n, n, nil)}
	want := fit(t, x, transforms.Only(), transforms.WithSpace("space", space), transforms.WithGroup("group", group))
	for range 5 {
		got := fit(t, x, transforms.Only(), transforms.WithSpace("space", buffered), transforms.WithGroup("group", watchedGroup{group, t}))
		assert.Equal(t, want.Report(), got.Report())
		assert.Zero(t, kit.Distance(want.Basis(), got.Basis()))
	}
	want, _, err := transforms.MaximumLikelihood(t.Context(), r, space)
	require.NoError(t, err)
	got, _, err := transforms.MaximumLikelihood(t.Context(), r, buffered)
	require.NoError(t, err)
	assert.Zero(t, kit.Distance(want.Basis(), got.Basis()))
}
