package audit

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	kit "github.com/commutant/commutant/internal/testing/testkit"
)

// given declares what a snippet may use without making it.
const given = `
var (
	ctx                        context.Context
	x, r, a, image             mat.Matrix
	xc, rc                     mat.CMatrix
	signal, lags, coefficients []float64
	n, k                       int
	t                          *transforms.Transform
	space                      pencil.Space
	f                          func([]float64) complex128
)
`

// blocks returns the Go code of a page.
func blocks(page string) (code []string) {
	text := strings.ReplaceAll(string(kit.Must(os.ReadFile(page))), "\r", "")
	for _, m := range regexp.MustCompile("(?s)```go\n(.*?)```").FindAllStringSubmatch(text, -1) {
		code = append(code, m[1])
	}
	return code
}

// asFile returns a snippet as a Go file: declarations as they are, and statements in a function that uses what they define.
func asFile(t *testing.T, name, code string, paths map[string]string) string {
	if _, err := parser.ParseFile(token.NewFileSet(), "", "package p\n"+code, 0); err != nil {
		file, err := parser.ParseFile(token.NewFileSet(), "", "package p\nfunc _() {\n"+code+"}", 0)
		require.NoError(t, err, name)
		for _, statement := range file.Decls[0].(*ast.FuncDecl).Body.List {
			if assignment, ok := statement.(*ast.AssignStmt); ok && assignment.Tok == token.DEFINE {
				for _, defined := range assignment.Lhs {
					if id := defined.(*ast.Ident).Name; id != "_" {
						code += "_ = " + id + "\n"
					}
				}
			}
		}
		code = "func _() {\n" + code + "}\n"
	}
	file, imports := kit.Must(parser.ParseFile(token.NewFileSet(), "", "package p\n"+code, 0)), map[string]bool{}
	ast.Inspect(file, func(node ast.Node) bool {
		if selector, ok := node.(*ast.SelectorExpr); ok {
			if id, ok := selector.X.(*ast.Ident); ok && paths[id.Name] != "" {
				imports[fmt.Sprintf("import %q\n", paths[id.Name])] = true
			}
		}
		return true
	})
	return "package snippets\n" + strings.Join(slices.Sorted(maps.Keys(imports)), "") + code
}

func TestEverySnippetCompiles(t *testing.T) {
	if testing.Short() {
		t.Skip("builds a package")
	}
	paths := map[string]string{"rand": "math/rand/v2"}
	for _, p := range strings.Fields("context encoding/json fmt log math math/cmplx os slices") {
		paths[filepath.Base(p)] = p
	}
	for _, p := range strings.Fields("mat floats stat dsp/fourier graph/simple") {
		paths[filepath.Base(p)] = "gonum.org/v1/gonum/" + p
	}
	for path, p := range public() {
		paths[p.Name] = module + path
	}
	snippets := map[string]string{"given": given}
	for _, page := range pages() {
		for k, code := range blocks(page) {
			if !strings.HasPrefix(code, "package main") {
				snippets[fmt.Sprint(filepath.Base(page), k)] = code
			}
		}
	}
	require.Greater(t, len(snippets), 10)
	folder, args := t.TempDir(), []string{"build"}
	for name, code := range snippets {
		args = append(args, filepath.Join(folder, name+".go"))
		require.NoError(t, os.WriteFile(args[len(args)-1], []byte(asFile(t, name, code, paths)), 0o600))
	}
	out, err := exec.Command("go", args...).CombinedOutput()
	assert.NoError(t, err, "%s", out)
}
