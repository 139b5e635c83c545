package e2e

import (
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAMatcherCompilesOnlyWithItsConstants(t *testing.T) {
	t.Parallel()
	w := newModule(t)
	const program = `package main

type edition string

//matchgen:literal Words
const (
	plain         = "only-in-the-guard"
	name  edition = "edition " + tier
)

func main() { println(Words.CountString("edition free"), Words.CountString("edition paid")) }
`
	w.write("main.go", program)
	w.write("free.go", "//go:build !paid\n\npackage main\n\nconst tier = \"free\"\n")
	w.write("paid.go", "//go:build paid\n\npackage main\n\nconst tier = \"paid\"\n")
	refused := func(args ...string) {
		out, err := w.try("go", append([]string{"build"}, args...)...)
		require.Error(t, err)
		assert.Regexp(t, `main_match.go:\d+:\d+: duplicate key false`, out)
	}
	assert.Empty(t, w.run("matchgen"))
	assert.Equal(t, "1 0\n", w.run("go", "run", "."))
	assert.NotContains(t, w.run("go", "build", "-gcflags=-S"), "main._ ", "the guard has no code")
	refused("-tags=paid")

	w.write("main.go", strings.Replace(program, "guard", "gourd", 1))
	refused()

	assert.Empty(t, w.run("matchgen", "-tags", "paid,other"))
	assert.Equal(t, "0 1\n", w.run("go", "run", "-tags=paid", "."))
	w.run("matchgen", "-check", "-tags=paid")
	refused()

	w.write("sub/doc.go", "package sub\n")
	assert.Contains(t, w.run("matchgen", "-o", "sub/words.go", "main.go"),
		"warning: sub/words.go cannot see these constants")
	w.run("go", "build", "./sub")
}

func TestAConstantHasItsValueOnItsFilesPlatform(t *testing.T) {
	t.Parallel()
	w := newModule(t)
	w.write("sep/sep_windows.go", "package sep\n\nconst Path = '\\\\'\n")
	w.write("sep/sep.go", "//go:build !windows\n\npackage sep\n\nconst Path = '/'\n")
	w.write("stem.go", "package app\n\nconst stem = \"tmp\"\n")
	const source = "package app\n\nimport \"example.com/app/sep\"\n\n" +
		"//matchgen:literal X\nconst x = stem + string(sep.Path)\n"
	w.write("only_windows.go", source)
	w.write("any.go", strings.NewReplacer("X", "Y", "const x", "const y").Replace(source))
	w.run("matchgen")
	assert.Contains(t, readFile(t, w.path("only_match_windows.go")), "x == `tmp\\`")
	if runtime.GOOS != "windows" {
		assert.Contains(t, readFile(t, w.path("any_match.go")), `y == "tmp/"`)
	}
}
