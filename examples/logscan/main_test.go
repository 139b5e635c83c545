package main

import (
	"io/fs"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestSample(t *testing.T) {
	var out strings.Builder
	require.NoError(t, run(nil, strings.NewReader(""), &out))
	assert.Equal(t, `No input, so this is the built-in sample.
      3 Timeout
      2 Refused
      1 Panic
      1 Fatal
      1 Disk
      1 Login
      9 in all, of which 1 crashed a process
`, out.String())
}

func TestStandardInput(t *testing.T) {
	var out strings.Builder
	require.NoError(t, run(nil, strings.NewReader("deadlocks? DEADLOCK"), &out))
	assert.Equal(t, "      1 Deadlock\n      1 in all, of which 0 crashed a process\n", out.String())
}

func TestAMissingFileDoesNotHideTheOthers(t *testing.T) {
	var out strings.Builder
	assert.ErrorIs(t, run([]string{"sample.log", "missing.log", "sample.log"}, nil, &out), fs.ErrNotExist)
	assert.Contains(t, out.String(), " 18 in all")
}
