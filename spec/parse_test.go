package spec

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// inFolder makes a folder of files, given as pairs of name and contents, the current one.
func inFolder(t testing.TB, files ...string) {
	t.Chdir(t.TempDir())
	for i := 0; i < len(files); i += 2 {
		require.NoError(t, os.MkdirAll(filepath.Dir(files[i]), 0o777))
		require.NoError(t, os.WriteFile(files[i], []byte(files[i+1]), 0o666))
	}
}

// mustParse reads ' as a backquote, which a raw Go string cannot hold.
func mustParse(t *testing.T, source string) *File {
	t.Helper()
	file, ds := Parse("t.match", []byte(strings.ReplaceAll(source, "'", "`")))
	require.Empty(t, ds)
	return file
}

func messages(ds Diagnostics) string {
	var all strings.Builder
	for _, d := range ds {
		all.WriteString(d.String() + "\n")
	}
	return all.String()
}

func TestParsePattern(t *testing.T) {
	inFolder(t, "words.txt", "  one \n\n// two\n", "lists/rules.txt", "a+\n", "typical.txt", "some\r\ntext")
	file := mustParse(t, `import "fmt"
import (
	tree "go/ast"; "os"
)

// Not this.

// Alerts finds trouble.
//
//	Indented.
pattern Alerts (case=ascii, word,
	engine=aho-corasick, budget=1_000, sample="typical.txt", compressed,
) {
	Panic = "pa\nic" // a comment
	file = regexp 'E[0-9]{4}'; "a" then
		regexp "b"
	file "words.txt"
	file regexp "lists/rules.txt" }
`)
	assert.Equal(t, []Import{
		{"", "fmt", Pos{"t.match", 1, 8}}, {"tree", "go/ast", Pos{"t.match", 3, 2}}, {"", "os", Pos{"t.match", 3, 17}},
	}, file.Imports)
	b := *file.Blocks[0].(*Pattern)
	var entries []string
	for _, e := range b.Entries {
		line := filepath.ToSlash(e.Pos.String()) + " " + e.Label
		for _, item := range e.Items {
			line += map[bool]string{true: " literal ", false: " regexp "}[item.Regexp == nil] + item.Text
		}
		entries = append(entries, line)
	}
	assert.Equal(t, []string{
		"t.match:14:2 Panic literal pa\nic",
		"t.match:15:2 file regexp E[0-9]{4}",
		"t.match:15:29  literal a regexp b",
		"words.txt:1:3  literal one",
		"words.txt:3:1  literal // two",
		"lists/rules.txt:1:1  regexp a+",
	}, entries)
	b.Entries = nil
	assert.Equal(t, Pattern{
		Header: Header{
			Name: "Alerts", Pos: Pos{"t.match", 11, 9}, Doc: "Alerts finds trouble.\n\n\tIndented.",
			Engine: "aho-corasick", EnginePos: Pos{"t.match", 12, 9}, Budget: 1000,
		},
		Case: CaseASCII, Word: true, Compressed: true, Sample: "some\ntext",
		Delta: Unlimited, Gamma: Unlimited, Gap: Unlimited,
	}, b)
}

func TestParseOptions(t *testing.T) {
	for options, set := range map[string]func(*Pattern){
		"engine=auto":                func(*Pattern) {},
		"bytes, any=\"\\xff\"":       func(b *Pattern) { b.Bytes, b.Any = true, "\xff" },
		"any=?, classes=iupac":       func(b *Pattern) { b.Any, b.IUPAC = "?", true },
		"case=unicode":               func(b *Pattern) { b.Case = CaseUnicode },
		"distance=hamming, k=0":      func(b *Pattern) { b.Distance = Hamming },
		"k=3, distance=damerau":      func(b *Pattern) { b.Distance, b.K = Damerau, 3 },
		"delta=0, gamma=7":           func(b *Pattern) { b.Delta, b.Gamma = 0, 7 },
		"sequence, gap=0":            func(b *Pattern) { b.Sequence, b.Gap = true, 0 },
		"prefer=longest":             func(b *Pattern) { b.Longest = true },
		"prefer=best":                func(b *Pattern) { b.Best = true },
		"subpattern=2":               func(b *Pattern) { b.Subpattern = 2 },
		"gamma=99999999999999999999": func(b *Pattern) { b.Gamma = maxNumber },
		"engine=dead-zone, order=rare, policy=recursive": func(b *Pattern) {
			b.Engine, b.Order, b.Policy = "dead-zone", "rare", "recursive"
		},
	} {
		file, ds := Parse("t.match", []byte("pattern P ("+options+`) { "ACGT" }`))
		require.False(t, ds.HasErrors(), options)
		got := file.Blocks[0].(*Pattern)
		want := &Pattern{
			Header: Header{Name: "P", Pos: got.Pos, EnginePos: got.EnginePos}, Entries: got.Entries,
			Delta: Unlimited, Gamma: Unlimited, Gap: Unlimited,
		}
		set(want)
		assert.Equal(t, want, got, options)
	}
}

func TestParseGrammar(t *testing.T) {
	b := mustParse(t, `grammar G {
	Hex -> "0x" [0-9a-f] hex | Hex // a comment
	hex -> ""
	     | []"/;] \d . hex |
	       "é"
}`).Blocks[0].(*Grammar)
	assert.Equal(t, []Production{
		{"Hex", Pos{"t.match", 2, 9}, []Class{{'0', '0'}, {'x', 'x'}, {'0', '9', 'a', 'f'}},
			"hex", `"0x" [0-9a-f] hex`},
		{"Hex", Pos{"t.match", 2, 29}, nil, "Hex", "Hex"},
		{"hex", Pos{"t.match", 3, 9}, nil, "", `""`},
		{"hex", Pos{"t.match", 4, 9}, []Class{{'"', '"', '/', '/', ';', ';', ']', ']'}, {'0', '9'}, {0, 9, 11, 0x10FFFF}},
			"hex", `[]"/;] \d . hex`},
		{"hex", Pos{"t.match", 5, 9}, []Class{{'é', 'é'}}, "", `"é"`},
	}, b.Productions)
}

func TestFaultyBlocksAreLeftOut(t *testing.T) {
	file, ds := Parse("t.match", []byte(`pattern A { "" }; pattern B { "b" }; grammar C { S -> t }`))
	assert.Len(t, ds, 2)
	require.Len(t, file.Blocks, 1)
	assert.Equal(t, "B", file.Blocks[0].Head().Name)
}

func TestGoFragment(t *testing.T) {
	const code = " f(func() { g('}', \"}\\\"\", `}\\`) }) // }\n /* } */ "
	p := newParser("t.match")
	p.lexer = newLexer("{"+code+"} next", Pos{"t.match", 1, 1})
	got, pos, ok := p.goFragment()
	require.True(t, ok)
	assert.Equal(t, code, got)
	assert.Equal(t, Pos{"t.match", 1, 2}, pos)
	assert.Equal(t, Pos{"t.match", 2, 12}, p.tok.pos)
}
