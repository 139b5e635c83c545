package migrate

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/gotooltest"
	"github.com/rogpeppe/go-internal/testscript"
	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/internal/cli"
	"github.com/matchgen/matchgen/internal/cli/generate"
)

func TestMain(m *testing.M) {
	command := func(v cli.Verb) func() {
		return func() {
			flags := flag.NewFlagSet(v.Name, flag.ExitOnError)
			act := v.Setup(flags)
			_ = flags.Parse(os.Args[1:])
			os.Exit(act(flags.Args()))
		}
	}
	testscript.Main(m, map[string]func(){"migrate": command(Verb), "generate": command(generate.Verb)})
}

// TestScripts runs each script in a module that uses the checkout.
func TestScripts(t *testing.T) {
	if testing.Short() {
		t.Skip("runs the go command")
	}
	checkout, err := filepath.Abs("../../..")
	require.NoError(t, err)
	goMod, err := os.ReadFile(filepath.Join(checkout, "go.mod"))
	require.NoError(t, err)
	goSum, err := os.ReadFile(filepath.Join(checkout, "go.sum"))
	require.NoError(t, err)
	// The scripts run offline, and a workspace needs every module that go.mod names.
	require.NoError(t, exec.Command("go", "mod", "download").Run())
	cache, err := exec.Command("go", "env", "GOMODCACHE").Output()
	require.NoError(t, err)
	params := testscript.Params{Dir: "testdata/script", UpdateScripts: *update, Setup: func(env *testscript.Env) error {
		env.Vars = append(env.Vars, "GOMODCACHE="+strings.TrimSpace(string(cache)), "GOPROXY=off")
		app := strings.Replace(string(goMod), modulePath, "example.com/app", 1)
		app += fmt.Sprintf("\nrequire %s v0.0.0\n\nreplace %[1]s => %q\n", modulePath, checkout)
		return errors.Join(
			os.WriteFile(filepath.Join(env.WorkDir, "go.mod"), []byte(app), 0o666),
			os.WriteFile(filepath.Join(env.WorkDir, "go.sum"), goSum, 0o666),
		)
	}}
	require.NoError(t, gotooltest.Setup(&params))
	testscript.Run(t, params)
}
