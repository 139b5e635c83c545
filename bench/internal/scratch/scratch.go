// Package scratch runs the matchgen command and the Go compiler in the benchmark's scratch folder.
package scratch

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"time"

	"github.com/matchgen/matchgen/bench/internal/cache"
)

const (
	// Dir is the scratch folder, relative to the benchmark's module. Go's ./... skips its name.
	Dir = "_run"
	// Results holds what is slow to compute and does not depend on matchgen.
	Results cache.Dir = Dir + "/cache"

	module = "github.com/matchgen/matchgen/bench"
)

// A Generator is a build of the matchgen command.
type Generator struct {
	Path   string
	digest string
}

// NewGenerator builds the command from the checkout that holds the benchmark, once.
var NewGenerator = sync.OnceValues(buildGenerator)

func buildGenerator() (*Generator, error) {
	if _, err := os.Stat("../cmd/matchgen"); err != nil {
		return nil, errors.New("run the benchmark in its own folder: go run -C bench")
	}
	path, err := filepath.Abs(filepath.Join(Dir, "matchgen.exe"))
	if err != nil {
		return nil, err
	}
	if _, err := Run("go", "build", "-C", "..", "-buildvcs=false", "-o", path, "./cmd/matchgen"); err != nil {
		return nil, err
	}
	binary, err := os.ReadFile(path)
	return &Generator{path, cache.Key(string(binary))}, err
}

// A Package holds the code generated from one spec.
type Package struct {
	Key     string // digest of the spec
	Engine  string
	Refusal string // what matchgen said, if it failed
}

// Import returns the package's import path.
func (p Package) Import() string { return module + "/" + Dir + "/matchers/" + p.Key }

var engineComment = regexp.MustCompile(`with the (\S+) engine`)

// Generate runs matchgen on a spec, unless this build of it already has.
func (g *Generator) Generate(spec string) (Package, error) {
	p := Package{Key: cache.Key(spec)}
	dir := filepath.Join(Dir, "matchers", p.Key)
	stamp := filepath.Join(dir, "generator")
	if digest, _ := os.ReadFile(stamp); string(digest) != g.digest {
		if err := Write(filepath.Join(dir, "m.match"), spec); err != nil {
			return p, err
		}
		if said, err := Run(g.Path, "-pkg", "m", filepath.Join(dir, "m.match")); err != nil {
			p.Refusal, _, _ = strings.Cut(strings.TrimSpace(said+"\n"+err.Error()), "\n")
			return p, nil
		}
		if err := Write(stamp, g.digest); err != nil {
			return p, err
		}
	}
	source, err := os.ReadFile(filepath.Join(dir, "m_match.go"))
	if found := engineComment.FindSubmatch(source); found != nil {
		p.Engine = string(found[1])
	}
	return p, err
}

// Build compiles a main package of one file and returns the program's path.
func Build(name, source, tags string) (string, error) {
	dir := filepath.Join(Dir, name)
	if err := Write(filepath.Join(dir, "main.go"), source); err != nil {
		return "", err
	}
	program := dir + ".exe"
	_, err := Run("go", "build", "-buildvcs=false", "-tags", tags, "-o", program, "./"+filepath.ToSlash(dir))
	return program, err
}

// Write writes a file and makes its folder.
func Write(path, content string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return os.WriteFile(path, []byte(content), 0o666)
}

// Run runs a program and returns what it printed, which an error also holds.
func Run(program string, args ...string) (string, error) {
	command := exec.Command(program, args...)
	out, err := command.CombinedOutput()
	if err != nil {
		err = fmt.Errorf("%s: %w\n%s", strings.Join(command.Args, " "), err, bytes.TrimSpace(out))
	}
	return string(out), err
}

// A Cost is what one run of a program took.
type Cost struct {
	Took, CPU  time.Duration
	PeakMemory int64 // bytes; 0 where the system does not say
	Output     string
}

var costProgram = sync.OnceValues(func() (string, error) {
	path := filepath.Join(Dir, "cost.exe")
	_, err := Run("go", "build", "-buildvcs=false", "-o", path, "./internal/cost")
	return path, err
})

// Measure runs a program for its cost.
func Measure(program string, args ...string) (c Cost, err error) {
	launcher, err := costProgram()
	if err != nil {
		return c, err
	}
	out, err := Run(launcher, append([]string{program}, args...)...)
	if err != nil {
		return c, err
	}
	out, c.Output, _ = strings.Cut(out, "\n")
	_, err = fmt.Sscan(out, &c.Took, &c.CPU, &c.PeakMemory)
	return c, err
}
