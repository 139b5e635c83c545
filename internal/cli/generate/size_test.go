package generate_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/internal/cli/generate"
	"github.com/matchgen/matchgen/internal/testutil/blocktest"
	"github.com/matchgen/matchgen/spec"
)

func TestOnlyALargeBlockGetsAWarning(t *testing.T) {
	blocktest.SkipIfShort(t)
	lines := blocktest.Quoted(strings.Split("0123456789cdefghijklmnop", "")...)
	lines = append(lines, "Wide = regexp `[ab]*a[ab]{13}`", `"quite a long literal, but a cheap one"`)
	path := filepath.Join(t.TempDir(), "big", "m.match")
	source := blocktest.Pattern(lines, "anchored prefer=longest") + `pattern Small { "x" }`
	require.NoError(t, os.Mkdir(filepath.Dir(path), 0o777))
	require.NoError(t, os.WriteFile(path, []byte(source), 0o666))

	result, ds := generate.Prepare([]string{path}, spec.Loader{})
	require.Len(t, ds, 1)
	size := fmt.Sprintf("%.1f", float64(len(result.Files[0].Code))/1e6)
	require.Regexp(t, `m.match:1:9: warning: M takes `+size+` MB of Go source; the costliest of its 26 entries are `+
		`Wide \(line 26, 99%\), .*; set budget=N .*\.gitattributes$`, ds[0].String())
}
