package spec

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/tools/txtar"
)

var updateDiagnostics = flag.Bool("update-diagnostics", false, "rewrite the messages in testdata/diagnostics.txtar")

// TestDiagnostics loads each spec and Go file of an archive. The file after it holds its messages.
func TestDiagnostics(t *testing.T) {
	path, err := filepath.Abs("testdata/diagnostics.txtar")
	require.NoError(t, err)
	archive, err := txtar.ParseFile(path)
	require.NoError(t, err)
	var files []string
	for _, f := range archive.Files {
		files = append(files, f.Name, string(f.Data))
	}
	inFolder(t, files...)
	for i, f := range archive.Files {
		if source, ok := strings.CutSuffix(f.Name, ".want"); ok {
			_, ds := Load(source)
			if archive.Files[i].Data = []byte(messages(ds)); !*updateDiagnostics {
				assert.Equal(t, string(f.Data), messages(ds))
			}
		}
	}
	if *updateDiagnostics {
		require.NoError(t, os.WriteFile(path, txtar.Format(archive), 0o666))
	}
}
