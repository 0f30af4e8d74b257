package main

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestAssemblyIsCurrent(t *testing.T) {
	for path, write := range files {
		stored, err := os.ReadFile(path)
		require.NoError(t, err)
		current := strings.ReplaceAll(string(stored), "\r\n", "\n") == render(write)
		require.True(t, current, "%s is stale: run go generate ./internal/kernel/asmgen", path)
	}
}
