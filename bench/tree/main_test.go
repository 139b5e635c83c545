package main

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// A run fails unless the selector generates with no warning and every engine gives the same covers.
func TestRun(t *testing.T) {
	if testing.Short() {
		t.Skip("runs the go command")
	}
	t.Chdir("..")
	report, err := run(time.Microsecond)
	require.NoError(t, err)
	require.Regexp(t, `\| the same as one tree +\| fields .* 0 \|`, report)
}
