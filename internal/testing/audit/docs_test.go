package audit

import (
	"go/ast"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	kit "github.com/commutant/commutant/internal/testing/testkit"
)

func TestReadmeProgramPrintsWhatTheReadmeSays(t *testing.T) {
	if testing.Short() {
		t.Skip("builds a program")
	}
	parts := regexp.MustCompile("(?s)```go\n(.*?)```.*?```text\n(.*?)```").FindStringSubmatch(strings.ReplaceAll(read("README.md"), "\r", ""))
	require.NotNil(t, parts)
	program := filepath.Join(t.TempDir(), "main.go")
	require.NoError(t, os.WriteFile(program, []byte(parts[1]), 0o600))
	out, err := exec.Command("go", "run", program).CombinedOutput()
	assert.NoError(t, err)
	assert.Equal(t, parts[2], string(out))
}

func TestDocsNameWhatExists(t *testing.T) {
	names := map[string]bool{}
	packages := map[string]bool{}
	for _, p := range public() {
		packages[p.Name] = true
		for name := range functions(p) {
			names[p.Name+"."+name] = true
		}
		for _, named := range p.Types {
			names[p.Name+"."+named.Name] = true
			p.Consts = append(p.Consts, named.Consts...)
		}
		for _, values := range append(p.Consts, p.Vars...) {
			for _, name := range values.Names {
				names[p.Name+"."+name] = true
			}
		}
	}
	for _, s := range sources() {
		for _, file := range s.tests {
			for _, declaration := range file.Decls {
				if f, ok := declaration.(*ast.FuncDecl); ok {
					names[f.Name.Name] = true
				}
			}
		}
	}
	readme := read("README.md")
	for _, page := range append(kit.Must(filepath.Glob(root+"/docs/*.md")), root+"/README.md") {
		text := string(kit.Must(os.ReadFile(page)))
		assert.True(t, text == readme || strings.Contains(readme, "docs/"+filepath.Base(page)), "the README does not list %s", page)
		for _, m := range regexp.MustCompile(`\b([a-z]+)\.([A-Z]\w*)|\x60((?:Test|Example)\w+)`).FindAllStringSubmatch(text, -1) {
			if name := strings.TrimPrefix(m[0], "`"); packages[m[1]] || m[3] != "" {
				assert.True(t, names[name], "%s names %s", page, name)
			}
		}
		for _, m := range regexp.MustCompile(`\]\(([^):#]+)[)#]`).FindAllStringSubmatch(text, -1) {
			assert.NoError(t, kit.Err(os.Stat(filepath.Join(filepath.Dir(page), m[1]))), page)
		}
	}
}
