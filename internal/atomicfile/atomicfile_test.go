package atomicfile

import (
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestOnlyCommitChangesTheFile(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("file", []byte("old"), 0o600))
	before, err := os.Stat("file")
	require.NoError(t, err)
	for _, want := range []string{"old", "new"} {
		f, err := Create("file")
		require.NoError(t, err)
		_, err = f.Write([]byte("new"))
		require.NoError(t, err)
		if want == "new" {
			require.NoError(t, f.Commit())
		}
		f.Discard()

		got, err := os.ReadFile("file")
		require.NoError(t, err)
		assert.Equal(t, want, string(got))
		files, err := os.ReadDir(".")
		require.NoError(t, err)
		require.Len(t, files, 1)
		after, err := files[0].Info()
		require.NoError(t, err)
		assert.Equal(t, before.Mode(), after.Mode())
	}
}

func TestErrorsNameThePath(t *testing.T) {
	t.Chdir(t.TempDir())
	_, err := Create("missing/file")
	assert.ErrorContains(t, err, "cannot write missing/file: ")
	_, err = Create(".")
	assert.EqualError(t, err, "cannot write .: it is not a regular file")
}
