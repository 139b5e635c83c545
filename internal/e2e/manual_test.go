package e2e

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A fence is a fenced block of a page. What follows its opening backquotes says what is done with it:
//
//	match             a whole spec, which must compile with no warning
//	LANGUAGE FILE     written to FILE in the page's module, for the blocks below it
//	console           commands in the page's module
//	console checkout  commands at the top of the checkout
//
// In a console block, a shell runs each line that starts with "$ ". It must print the lines below it, where
// "..." stands for any text. If there are none it must succeed, and may print anything.
type fence struct {
	line           int
	language, file string
	text           string
}

var fencePattern = regexp.MustCompile("(?ms)^```([^\\s`]*) *([^\\s`]*)\\n(.*?)^```$")

func fences(page string) (all []fence) {
	for _, at := range fencePattern.FindAllStringSubmatchIndex(page, -1) {
		all = append(all, fence{1 + strings.Count(page[:at[0]], "\n"), page[at[2]:at[3]], page[at[4]:at[5]], page[at[6]:at[7]]})
	}
	return all
}

func readPage(t *testing.T, path string) string {
	return strings.ReplaceAll(readFile(t, path), "\r\n", "\n")
}

func TestManual(t *testing.T) {
	t.Parallel()
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("needs a shell")
	}
	pages, err := filepath.Glob(filepath.Join(checkout, "docs", "*.md"))
	require.NoError(t, err)
	require.NotEmpty(t, pages)
	top, err := filepath.Glob(filepath.Join(checkout, "*.md"))
	require.NoError(t, err)
	for _, page := range append(pages, top...) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			newModule(t).follow(filepath.Base(page), readPage(t, page))
		})
	}
}

func (w *workplace) follow(name, page string) {
	all := fences(page)
	for _, f := range all {
		switch where := fmt.Sprintf("%s:%d", name, f.line); {
		case f.language == "console" && f.file == "checkout":
			(&workplace{w.t, checkout, w.env}).console(where, f.text)
		case f.language == "console":
			w.console(where, f.text)
		case f.file != "":
			w.write(f.file, f.text)
		}
	}
	for _, f := range all {
		if f.language == "match" {
			w.compile(fmt.Sprintf("%s:%d", name, f.line), f, all)
		}
	}
}

var namedFile = regexp.MustCompile(`(?:file(?: regexp)? |sample=)"([^"]+)"`)

// compile generates a spec in a folder of its own. It gets the page's lists, or else made-up ones,
// and if it has a tree block, the page's Go files for the types.
func (w *workplace) compile(where string, spec fence, page []fence) {
	dir := fmt.Sprintf("line%d/", spec.line)
	w.write(dir+"spec.match", spec.text)
	for i, named := range namedFile.FindAllStringSubmatch(spec.text, -1) {
		w.write(dir+named[1], strings.Repeat("GATTACA", 3+i))
	}
	isTree := regexp.MustCompile(`(?m)^tree `).MatchString(spec.text)
	for _, f := range page {
		if f.file != "" && f.language != "match" && f.language != "console" && (f.language != "go" || isTree) {
			w.write(dir+f.file, f.text)
		}
	}
	out, _ := w.try("matchgen", dir+"spec.match")
	assert.Empty(w.t, out, where)
	_, err := os.Stat(w.path(dir + "spec_match.go"))
	assert.NoError(w.t, err, where)
}

func (w *workplace) console(where, text string) {
	steps := strings.Split("\n"+strings.TrimSpace(text), "\n$ ")
	require.Empty(w.t, steps[0], "%s: a console block starts with a command", where)
	for _, step := range steps[1:] {
		command, want, _ := strings.Cut(step, "\n")
		got, err := w.try("sh", "-c", command)
		if want = strings.TrimSpace(want); want == "" {
			assert.NoError(w.t, err, "%s: %s\n%s", where, command, got)
			continue
		}
		pattern := strings.ReplaceAll(regexp.QuoteMeta(want), `\.\.\.`, ".*")
		if !regexp.MustCompile(`(?s)\A` + pattern + `\z`).MatchString(strings.TrimSpace(got)) {
			assert.Equal(w.t, want, strings.TrimSpace(got), "%s: %s", where, command)
		}
	}
}
