package migrate

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestBothProgramsWriteTheSameNotes(t *testing.T) {
	if testing.Short() {
		t.Skip("runs the go command")
	}
	const (
		subjects = "feat(api)!: drop  v1, #7\nfix: a typo\nchore: tidy\nfix: close\tfiles (#12, #13a)\n"
		notes    = "- **Breaking** api: drop v1, [#7](../issues/7)\n- close files ([#12](../issues/12), #13a)\n"
	)
	for _, program := range []string{"./before", "./after"} {
		cmd := exec.Command("go", "run", program, "typo$")
		cmd.Stdin = strings.NewReader(subjects)
		out, err := cmd.CombinedOutput()
		require.NoError(t, err, "%s", out)
		require.Equal(t, notes, string(out))
	}
}
