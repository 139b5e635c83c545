package e2e

import (
	"fmt"
	"go/format"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// build compiles the package in a folder of the module, and returns the program's path and size.
func (w *workplace) build(dir string) (string, int64) {
	program := w.path(dir + "/program" + exe)
	w.run("go", "build", "-o", program, "./"+dir)
	info, err := os.Stat(program)
	require.NoError(w.t, err)
	return program, info.Size()
}

func TestOneLiteralCostsLittle(t *testing.T) {
	t.Parallel()
	w := newModule(t)
	const program = "package main\n\nimport (\n\t\"fmt\"\n\t\"os\"\n)\n\nfunc main() { fmt.Println(%s(os.Args[1])) }\n"
	w.write("without/main.go", fmt.Sprintf(program, "len"))
	w.write("with/main.go", fmt.Sprintf(program, "Needle.CountString"))
	_, without := w.build("without")
	var binary string
	for _, block := range []string{
		`{ "Sherlock Holmes" }`, `(case=unicode, word) { "Sherlock Holmes" }`, `{ "ACCTTTGCAGTGGTGAATTTCAGGTTAATCCA" }`,
		`{ "impossible, whatever remains, however improbable, must be the" }`, `{ "needle" }`,
	} {
		w.write("with/needle.match", "pattern Needle "+block)
		w.run("matchgen", "with")
		var with int64
		binary, with = w.build("with")
		t.Logf("%s adds %d bytes", block, with-without)
		assert.Less(t, with-without, int64(100_000), block)
	}
	assert.Equal(t, "2\n", w.run(binary, "needle in a needlestack"))

	generated := readFile(t, w.path("with/needle_match.go"))
	for pkg := range strings.FieldsSeq(w.run("go", "list", "-deps", "-f", "{{if not .Standard}}{{.ImportPath}}{{end}}", "./with")) {
		if engine, ok := strings.CutPrefix(pkg, modulePath+"/runtime"); !ok {
			assert.Contains(t, []string{"example.com/app/with", modulePath + "/internal/x86"}, pkg)
		} else if !strings.HasPrefix(engine, "/internal/") && engine != "/table" {
			assert.Contains(t, generated, `"`+pkg+`"`, "the spec does not use this engine")
		}
	}
}

// Each kind of block, and text that would end a string or a comment if it were copied into source.
var packageFiles = map[string]string{
	"hostile.match": "// Ends */ a comment. \x1b \uFEFF\n//go:generate false\n// +build never\npattern Hostile {\n" +
		`Quote = "\"+\\"; Back = "` + "`" + `"; Comment = "*/ //"; Break = "a\nb\r\n"; Nul = "\x00"; Mark = "\uFEFF\u2028"; "%d{{"` +
		"\nRaw = `c\nd`\n}\n",
	"bytes.match":  `pattern Raw (bytes) { "\xff\x00\xfe"; regexp "\\x80+` + "`" + `\n" }`,
	"words.match":  "pattern Words (case=unicode, word, sample=\"sample.txt\") {\n\tfile \"words.txt\"\n}\npattern Code { regexp `E(?P<number>\\d+)` }\n",
	"words.txt":    "straße\nnaïve\nmatcher\n",
	"sample.txt":   strings.Repeat("some\ntypical\ntext\n", 100),
	"near.match":   `pattern Near (distance=levenshtein, k=1) { "matcher" }`,
	"number.match": "grammar Number {\n\tInt -> [1-9]\n\t\t| [1-9] Int\n}\n",
	"main.go": `package main

import "fmt"

//matchgen:literal Lines
const twoLines = ` + "`e\nf`" + `

func main() {
	const text = "\"+\\ \x60 */ // a\nb\r\n \x00 \uFEFF\u2028 %d{{ c\nd"
	for m := range Hostile.AllString(text) {
		fmt.Printf("%s=%+q ", Hostile.Name(m.Pattern), text[m.Start:m.End])
	}
	fmt.Println(Raw.CountString("\xff\x00\xfe\x80\x80\x60\n"), Words.CountString("NAÏVE matchers"), CodeNumber,
		Near.CountString("a macher"), Number.CountString("12 3"), Lines.CountString(twoLines))
}
`,
}

func TestSeveralSpecsShareAPackage(t *testing.T) {
	t.Parallel()
	w := newModule(t)
	for name, text := range packageFiles {
		w.write("app/"+name, text)
	}
	w.run("matchgen", "app")
	w.run("go", "vet", "./app")
	binary, _ := w.build("app")
	assert.Equal(t, `Quote="\"+\\" Back="`+"`"+`" Comment="*/ //" Break="a\nb\r\n" Nul="\x00" Mark="\ufeff\u2028" %d{{="%d{{" Raw="c\nd" 2 1 1 1 2 1`+"\n", w.run(binary))

	w.env = append(w.env, "GODEBUG=inittrace=1")
	trace := w.run(binary)
	assert.Contains(t, trace, "init os ")
	assert.NotContains(t, trace, "init main ")
	assert.NotContains(t, trace, modulePath)
}

func TestOutputIsTheSameEverywhere(t *testing.T) {
	t.Parallel()
	w := newModule(t)
	crlf := strings.NewReplacer("\n", "\r\n")
	for name, text := range packageFiles {
		w.write("app/"+name, text)
		w.write("some/other/"+name, crlf.Replace(text))
	}
	w.run("matchgen", "app")
	w.env = append(w.env, "GOMAXPROCS=1", "GODEBUG=cpu.all=off")
	w.run("matchgen", w.path("some/other"))
	for _, stem := range []string{"hostile", "bytes", "words", "near", "number", "main"} {
		name := stem + "_match.go"
		code := readFile(t, w.path("app/"+name))
		require.Equal(t, code, readFile(t, w.path("some/other/"+name)))
		formatted, err := format.Source([]byte(code))
		require.NoError(t, err)
		assert.Equal(t, string(formatted), code)
		assert.NotRegexp(t, `(?m)^//(go:| \+build)`, code)
		w.write("some/other/"+name, crlf.Replace(code))
	}
	w.run("matchgen", "-check", "app", "some/other")
}

func TestExamplesAreFresh(t *testing.T) {
	t.Parallel()
	specs, err := filepath.Glob(filepath.Join(checkout, "examples", "*", "*.match"))
	require.NoError(t, err)
	require.NotEmpty(t, specs)
	newModule(t).run("matchgen", append([]string{"-check"}, specs...)...)
}
