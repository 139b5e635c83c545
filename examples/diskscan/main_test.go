package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/runtime/mpm"
)

func TestSample(t *testing.T) {
	var out strings.Builder
	require.NoError(t, run(&out, nil))
	require.Equal(t, `sample: 16777216 bytes, 5 traces
0x0000008000  SQLite      "SQLite format 3\x00"
0x00002bc000  PDF         "%PDF-1.7"
0x00007ffff4  PrivateKey  "-----BEGIN EC PRIVATE KEY-----"
0x0000bb8000  PNG         "\x89PNG\r\n\x1a\n"
0x0000dac000  PDF         "%PDF-1.7"
`, out.String())
}

func TestFiles(t *testing.T) {
	var file bytes.Buffer
	require.NoError(t, mpm.Compress(bytes.Repeat([]byte("%PDF-2.0"), 1000)).Encode(&file))
	path := filepath.Join(t.TempDir(), "disk.mpm")
	require.NoError(t, os.WriteFile(path, file.Bytes(), 0o666))
	var out strings.Builder
	require.NoError(t, run(&out, []string{path}))
	require.Contains(t, out.String(), "8000 bytes, 1000 traces\n")
	require.Contains(t, out.String(), "and 980 more\n")

	require.NoError(t, os.WriteFile(path, file.Bytes()[:20], 0o666))
	require.ErrorIs(t, run(&out, []string{path}), mpm.ErrFormat)
}
