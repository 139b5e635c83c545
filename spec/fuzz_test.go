package spec

import (
	"regexp"
	"regexp/syntax"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/tools/txtar"

	"github.com/matchgen/matchgen/internal/textfile"
)

func FuzzParse(f *testing.F) {
	archive, err := txtar.ParseFile("testdata/diagnostics.txtar")
	require.NoError(f, err)
	for _, file := range archive.Files {
		if strings.HasSuffix(file.Name, ".match") {
			f.Add(file.Data)
		}
	}
	f.Add([]byte("// Doc.\npattern A (case=ascii, word) {\r\n\tP = \"panic\"; regexp `[^a]\\pL+` then \"b\"\n}"))
	f.Add([]byte(`grammar N { Hex -> "0x" [0-9a-f] hex; hex -> "" | \d hex }`))
	f.Add([]byte(`import "fmt"; tree T (node=*Node, op=Op, kids="L R") {
		type r int; r -> Add(x:r, c:K) cost 1 if { c.V < 8 } do { return x } }`))
	f.Add([]byte(`tree V (node=ast.Node, op=type, context=*R, mode=visit, skip="ast.File.Doc") {
		P = c:ast.CallExpr(Fun=ast.SelectorExpr(Sel=f:ast.Ident), Args=[_, rest:_...]) do { ctx.Add(c) } }`))
	f.Add([]byte(`tree S (node=*V, op=Op, kids=Args, mode=rewrite, equal=same) {
		commutative Add, Mul; Z = n:(Div|Mod)(x:_, x:_) if { ok(n) } do { return x } }`))
	f.Add([]byte(`pattern G (distance=levenshtein, k=2, rate=0.2, prefer=best, strands=both, classes=iupac) {
		Guide = "GATTACAGAT" exact "NGG" }`))
	f.Add([]byte("pattern R (api=regexp) { regexp `(a)+` }; pattern L (anchored) { A = `a`; regexp `\\s+` }"))
	f.Add([]byte("\xff\xfep\x00a\x00"))
	f.Fuzz(func(t *testing.T, source []byte) {
		text := textfile.Decode(source)
		if strings.Contains(text, "file") || strings.Contains(text, "sample") {
			t.Skip("the fuzzer must not choose files to read")
		}
		file, ds := Parse("t.match", source)
		require.True(t, len(file.Blocks) > 0 || ds.HasErrors())
		for _, d := range ds {
			require.Equal(t, "t.match", d.Pos.File, d.Message)
			require.True(t, d.Pos.Line >= 1 && d.Pos.Line <= 1+strings.Count(text, "\n") && d.Pos.Col >= 1, d.String())
			require.NotContains(t, d.Message, "\n")
		}
	})
}

// FuzzRegexp checks that no option makes the parser refuse a regexp, or renumber its groups.
func FuzzRegexp(f *testing.F) {
	for _, seed := range []string{`(?i)[^a-c[:upper:]]\Qx\E+`, `(?P<n>\p{Greek}|\x41\101)`, `[]a-][!-[:a]é{2,3}`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, source string) {
		p := newParser("t.match")
		folded, bytes := p.parseRegexp(source, Pos{}, CaseASCII, false), p.parseRegexp(source, Pos{}, CaseASCII, true)
		want, err := regexp.Compile(source)
		if err != nil || len(source) > 500 { // a longer one may be at a limit
			return
		}
		accepted := []*syntax.Regexp{folded}
		if source == escapeBytes(source) { // the bytes of a range of characters need not be a range
			accepted = append(accepted, bytes)
		}
		for _, re := range accepted {
			require.NotNil(t, re, "%v", p.diagnostics)
			require.Equal(t, want.SubexpNames(), re.CapNames())
		}
	})
}
