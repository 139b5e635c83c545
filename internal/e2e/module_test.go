package e2e

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"
)

const modulePath = "github.com/matchgen/matchgen"

var (
	checkout, _ = filepath.Abs("../..")
	toolDir     string // holds the command
	exe         = map[string]string{"windows": ".exe"}[runtime.GOOS]
)

func TestMain(m *testing.M) {
	var err error
	if toolDir, err = os.MkdirTemp("", "matchgen"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(toolDir)
	m.Run()
}

var buildTool = sync.OnceValues(func() ([]byte, error) {
	return exec.Command("go", "build", "-o", toolDir, modulePath+"/cmd/matchgen").CombinedOutput()
})

// A workplace is a folder, and the environment of the commands that run in it.
type workplace struct {
	t   *testing.T
	dir string
	env []string
}

func newWorkplace(t *testing.T) *workplace {
	if testing.Short() {
		t.Skip("runs the go command")
	}
	return &workplace{t, t.TempDir(), []string{
		"GOPROXY=off", "GOSUMDB=off", "GOPRIVATE=", "GONOPROXY=", "GOTOOLCHAIN=local", "GOWORK=off", "GOFLAGS=-buildvcs=false",
	}}
}

// newModule returns a module that uses the checkout, with the command on its PATH.
func newModule(t *testing.T) *workplace {
	w := newWorkplace(t)
	out, err := buildTool()
	require.NoError(t, err, "%s", out)
	w.env = append(w.env, "PATH="+toolDir+string(filepath.ListSeparator)+os.Getenv("PATH"))
	// The checkout's own requirements and tool line spare the go command any look-up.
	mod := strings.Replace(readFile(t, filepath.Join(checkout, "go.mod")), modulePath, "example.com/app", 1)
	w.write("go.mod", fmt.Sprintf("%s\nrequire %s v0.0.0\n\nreplace %[2]s => %q\n", mod, modulePath, checkout))
	w.write("go.sum", readFile(t, filepath.Join(checkout, "go.sum")))
	return w
}

func readFile(t *testing.T, path string) string {
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(data)
}

func (w *workplace) path(name string) string { return filepath.Join(w.dir, filepath.FromSlash(name)) }

func (w *workplace) write(name, text string) {
	require.NoError(w.t, os.MkdirAll(filepath.Dir(w.path(name)), 0o777))
	require.NoError(w.t, os.WriteFile(w.path(name), []byte(text), 0o666))
}

// try runs a command and returns all that it printed.
func (w *workplace) try(name string, args ...string) (string, error) {
	if name == "matchgen" {
		name = filepath.Join(toolDir, name+exe)
	}
	cmd := exec.Command(name, args...)
	cmd.Dir = w.dir
	cmd.Env = append(cmd.Environ(), w.env...)
	out, err := cmd.CombinedOutput()
	return string(out), err
}

func (w *workplace) run(name string, args ...string) string {
	w.t.Helper()
	out, err := w.try(name, args...)
	require.NoError(w.t, err, "%s %s\n%s", name, strings.Join(args, " "), out)
	return out
}
