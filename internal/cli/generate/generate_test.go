package generate

import (
	"bytes"
	"go/constant"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/spec"
)

func TestPrepareReadsTheOverlayAndWritesNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("go.mod", []byte("module example.com/app\n"), 0o666))
	require.NoError(t, os.WriteFile("old.go", []byte("package app\n\nvar Words int\n"), 0o666))
	loader := spec.Loader{Overlay: map[string][]byte{
		absolute("new.go"): []byte("package app\n\n//matchgen:literal Words\nconst word = stem + \"s\"\n"),
		absolute("old.go"): []byte("package app\n\nconst stem = \"cat\"\n"),
	}}
	result, ds := Prepare([]string{"."}, loader)
	require.Empty(t, ds)
	require.Len(t, result.Files, 1)
	assert.Equal(t, "new_match.go", result.Files[0].Path)
	assert.Contains(t, string(result.Files[0].Code), `word == "cats"`)
	assert.NoFileExists(t, "new_match.go")
}

func TestOnlyOutputThatFreezesUnicodeRecordsItsVersion(t *testing.T) {
	for source, want := range map[string]bool{
		"pattern P { regexp `\\pL+` }":            true,
		"pattern P { regexp `[^\\P{Greek}]` }":    true,
		"pattern P { regexp `a(?si:é)` }":         true,
		`pattern P (case=unicode) { "é" }`:        true,
		"pattern P (word) { regexp `a+` }":        true,
		`pattern P (word, anchored) { "a" }`:      true,
		`grammar G (case=unicode) { S -> "é" }`:   true,
		`grammar G { S -> "a" \pN }`:              true,
		`pattern P (word, case=ascii) { "\\pL" }`: false,
		"pattern P { regexp `\\\\pL\\w\\(?i` }":   false,
		"pattern P { regexp `\\Q\\pL\\E(?-i)` }":  false,
		"pattern P { regexp `(?P<id>a)` }":        false,
		"pattern P (bytes) { regexp `(?i)a` }":    false,
		`grammar G { S -> "\\p" [a-z] }`:          false,
	} {
		file, ds := spec.Parse("a.match", []byte(source))
		require.False(t, ds.HasErrors(), source)
		assert.Equal(t, want, unicodeVersion(file.Blocks) == unicode.Version, source)
	}
}

func TestCheckNamesAnotherUnicodeVersion(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.match")
	require.NoError(t, os.WriteFile(path, []byte(`pattern P (case=unicode) { "é" }`), 0o666))
	result, ds := Prepare([]string{path}, spec.Loader{})
	require.Empty(t, ds)
	output := result.Files[0]
	older := bytes.Replace(output.Code, []byte("// Unicode: "+unicode.Version), []byte("// Unicode: 13.0.0"), 1)
	require.NoError(t, os.WriteFile(output.Path, older, 0o666))
	require.Len(t, result.stale(), 1)
	assert.Contains(t, result.stale()[0].Message,
		"Unicode 13.0.0, and the Go that built this matchgen has Unicode "+unicode.Version)
	require.NoError(t, result.Write())
	assert.Empty(t, result.stale())
}

func TestWrappedKeepsEveryByte(t *testing.T) {
	for _, unit := range []string{"a", `\d"`, "`\\", "€\r\n", "\x80", "\ufeff\\", "*/\u202e\\"} {
		for _, count := range []int{0, 1, 57, 40_000} {
			text := strings.Repeat(unit, count)
			got, err := types.Eval(token.NewFileSet(), nil, token.NoPos, wrapped(text))
			require.NoError(t, err)
			assert.True(t, text == constant.StringVal(got.Value), "%d times %q", count, unit)
		}
	}
}
