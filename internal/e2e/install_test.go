package e2e

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// releaseFiles returns what a release of the checkout would hold, by path.
func releaseFiles(t *testing.T) map[string]string {
	files := map[string]string{}
	root := os.DirFS(checkout)
	require.NoError(t, fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || name == "." {
			return err
		}
		_, notModule := fs.Stat(root, path.Join(name, "go.mod"))
		switch hidden := strings.HasPrefix(entry.Name(), "."); {
		case entry.IsDir() && (hidden || notModule == nil):
			return fs.SkipDir
		case entry.Type().IsRegular() && !hidden && name != "matchgen"+exe:
			files[name] = readFile(t, filepath.Join(checkout, name))
		}
		return nil
	}))
	return files
}

func fileURL(dir string) string { return "file:///" + strings.TrimPrefix(filepath.ToSlash(dir), "/") }

// newUser returns an empty module on a machine with its own module cache. Matchgen's dependencies
// come from the real cache, which serves as a proxy after the given ones.
func newUser(t *testing.T, moduleCache string, proxies ...string) *workplace {
	w := newWorkplace(t)
	cache := strings.TrimSpace(w.run("go", "env", "GOMODCACHE"))
	w.env = append(w.env,
		"GOPROXY="+strings.Join(append(proxies, fileURL(filepath.Join(cache, "cache", "download"))), ","),
		"GOMODCACHE="+moduleCache,
		"GOFLAGS=-modcacherw",
	)
	w.run("go", "mod", "init", "example.com/app")
	w.write("alerts.match", `pattern Alerts (case=ascii, word) { Panic = "panic"; Fatal = "fatal" }`)
	w.write("main.go", `package main

import "fmt"

`+"//go:generate go tool matchgen"+`

//matchgen:regexp Codes
const code = "E[0-9]{4}"

func main() {
	m, _ := Alerts.FindString("panicky FATAL")
	fmt.Println(m.Pattern == AlertsFatal, m.Start, Codes.CountString("E1234 E12 E0000"))
}
`)
	return w
}

func (w *workplace) getAndRun(release string) {
	w.run("go", "get", "-tool", modulePath+"/cmd/matchgen@"+release)
	w.generateAndRun()
}

func (w *workplace) generateAndRun() {
	w.run("go", "generate")
	assert.Equal(w.t, "true 8 2\n", w.run("go", "run", "."))
}

// The cache starts empty. Sharing it saves unpacking and compiling the dependencies twice.
func TestInstall(t *testing.T) {
	t.Parallel()
	moduleCache := t.TempDir()
	t.Run("from a proxy", func(t *testing.T) { installFromProxy(t, moduleCache, "v0.1.0") })
	t.Run("from git", func(t *testing.T) { installFromGit(t, moduleCache, "v0.2.0") })
	t.Run("from a checkout", func(t *testing.T) { installAsTheReadmeSays(t, moduleCache) })
}

func installAsTheReadmeSays(t *testing.T, moduleCache string) {
	const placeholder = "/path/to/matchgen"
	all := fences(readPage(t, filepath.Join(checkout, "README.md")))
	i := slices.IndexFunc(all, func(f fence) bool { return strings.Contains(f.text, placeholder) })
	require.GreaterOrEqual(t, i, 0)
	w := newUser(t, moduleCache)
	// With -e, go mod tidy does without what only the dependencies' tests import, which the cache may lack.
	w.env = append(w.env, "GOFLAGS=-modcacherw -e")
	for line := range strings.Lines(all[i].text) {
		words := strings.Fields(line)
		for i := range words {
			words[i] = strings.Replace(words[i], placeholder, checkout, 1)
		}
		w.run(words[0], words[1:]...)
	}
	w.generateAndRun()
}

func installFromProxy(t *testing.T, moduleCache, release string) {
	proxy := newWorkplace(t)
	files := releaseFiles(t)
	var archive bytes.Buffer
	zipper := zip.NewWriter(&archive)
	for name, text := range files {
		f, err := zipper.Create(modulePath + "@" + release + "/" + name)
		require.NoError(t, err)
		_, err = f.Write([]byte(text))
		require.NoError(t, err)
	}
	require.NoError(t, zipper.Close())
	for name, text := range map[string]string{
		"list": release + "\n", release + ".info": `{"Version":"` + release + `"}`,
		release + ".mod": files["go.mod"], release + ".zip": archive.String(),
	} {
		proxy.write(modulePath+"/@v/"+name, text)
	}

	w := newUser(t, moduleCache, fileURL(proxy.dir))
	w.getAndRun(release)

	bin := t.TempDir()
	w.env = append(w.env, "GOBIN="+bin)
	w.run("go", "install", modulePath+"/cmd/matchgen@latest")
	installed := filepath.Join(bin, "matchgen"+exe)
	assert.Contains(t, w.run(installed, "version"), "matchgen "+release+" ")
	w.run(installed, "-check")
}

func installFromGit(t *testing.T, moduleCache, release string) {
	if _, err := exec.LookPath("git"); err != nil {
		t.Skip("needs git")
	}
	repository := newWorkplace(t)
	for name, text := range releaseFiles(t) {
		repository.write(name, text)
	}
	// Git reads the module's URL as the local repository's, and may use nothing but files.
	git := []string{
		"GIT_CONFIG_GLOBAL=" + os.DevNull, "GIT_CONFIG_NOSYSTEM=1", "GIT_ALLOW_PROTOCOL=file", "GIT_CONFIG_COUNT=1",
		"GIT_CONFIG_KEY_0=url." + fileURL(repository.dir) + ".insteadOf", "GIT_CONFIG_VALUE_0=https://" + modulePath,
	}
	repository.env = git
	repository.run("git", "init", "-q")
	repository.run("git", "add", ".")
	repository.run("git", "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-qm", "Release")
	repository.run("git", "tag", release)

	w := newUser(t, moduleCache)
	w.env = append(append(w.env, git...), "GOPRIVATE="+modulePath)
	w.getAndRun(release)
}
