package migrate

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"golang.org/x/mod/modfile"
)

const (
	modulePath = "github.com/matchgen/matchgen"
	toolPath   = modulePath + "/cmd/matchgen"
)

// A module is one of the user's, and what it has of matchgen.
type module struct {
	goMod      string // path
	hasRuntime bool   // generated files compile
	isRequired bool   // they also do outside a workspace
	hasTool    bool   // "go tool matchgen" works

	runByName func() map[string]string // see filesRunByName
}

func readModule(goMod string) (*module, error) {
	text, err := os.ReadFile(goMod)
	if err != nil {
		return nil, err
	}
	parsed, err := modfile.Parse(goMod, text, nil)
	if err != nil {
		return nil, err
	}
	// The go command also knows what a workspace provides.
	list := exec.Command("go", "list", "-m", modulePath)
	list.Dir = filepath.Dir(goMod)
	required := slices.ContainsFunc(parsed.Require, func(r *modfile.Require) bool { return r.Mod.Path == modulePath })
	return &module{
		goMod:      goMod,
		hasRuntime: required || list.Run() == nil,
		isRequired: required || parsed.Module != nil && parsed.Module.Mod.Path == modulePath,
		hasTool:    slices.ContainsFunc(parsed.Tool, func(t *modfile.Tool) bool { return t.Path == toolPath }),
		runByName:  sync.OnceValue(func() map[string]string { return filesRunByName(filepath.Dir(goMod)) }),
	}, nil
}

// advice says what go.mod lacks, or is empty.
func (m *module) advice() string {
	const command = "Add that with:\n\tgo get -tool " + toolPath + "\n"
	switch path := shortPath(m.goMod); {
	case !m.hasRuntime:
		return fmt.Sprintf("matchgen: %s must require %s, which generated files import. %s", path, modulePath, command)
	case !m.isRequired:
		return fmt.Sprintf("matchgen: %s must require %s to build outside this workspace. %s",
			path, modulePath, command)
	case !m.hasTool:
		return fmt.Sprintf("matchgen: go generate needs the line \"tool %s\" in %s. %s", toolPath, path, command)
	}
	return ""
}

// versionHint explains errors about the runtime, which generated files import under a prefix.
func (m *module) versionHint(err error) string {
	const update = "go get -tool " + toolPath + "@latest"
	switch text := err.Error(); {
	case strings.Contains(text, "-mod=vendor"):
		return "\nmatchgen: the vendor folder lacks matchgen's runtime; run: " + update + " && go mod vendor"
	case strings.Contains(text, "matchgen_") || strings.Contains(text, "could not import "+modulePath):
		return "\nmatchgen: the module's matchgen may be older than this command; run: " + update
	}
	return ""
}
