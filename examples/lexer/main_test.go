package main

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestSample(t *testing.T) {
	var out strings.Builder
	require.NoError(t, run(nil, &out))
	require.True(t, strings.HasPrefix(out.String(), "sample:2:1\tKeyword\tfunc\nsample:2:6\tName\tgröße\n"), out.String())
	require.Contains(t, out.String(), "sample:3:10\tNumber\t1.5e3\n")
	require.NotContains(t, out.String(), "metres")
}

func TestLongestTokenWins(t *testing.T) {
	var out strings.Builder
	require.NoError(t, lex("t", strings.NewReader(`if iffy<=0x/***/"a\"b"`), &out))
	require.Equal(t, []string{
		"t:1:1", "Keyword", "if", "t:1:4", "Name", "iffy", "t:1:8", "Operator", "<=",
		"t:1:10", "Number", "0", "t:1:11", "Name", "x", "t:1:17", "String", `"a\"b"`,
	}, strings.Fields(out.String()))
}

func TestErrorsHavePositions(t *testing.T) {
	for source, want := range map[string]string{
		"a\n §":      `t:2:2: no token starts here`,
		"a \xff":     `t:1:3: no token starts here`,
		"a /* b":     `t:1:3: /* is never closed`,
		"a \"b\nc\"": `t:1:3: " is never closed`,
	} {
		require.EqualError(t, lex("t", strings.NewReader(source), io.Discard), want)
	}
}

func TestFilesAfterAMissingOne(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.txt")
	require.NoError(t, os.WriteFile(path, []byte("\uFEFF\r\nlet\r\n"), 0o666))
	var out strings.Builder
	require.ErrorIs(t, run([]string{path + ".missing", path}, &out), os.ErrNotExist)
	require.Equal(t, path+":2:1\tKeyword\tlet\n", out.String())
}
