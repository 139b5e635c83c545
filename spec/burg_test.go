package spec

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func importFile(t *testing.T, name string) (*Burg, Diagnostics) {
	source, err := os.ReadFile("testdata/" + name)
	require.NoError(t, err)
	b, ds := ImportBurg(name, source, "S")
	require.NotNil(t, b, "%v", ds)

	windows, _ := ImportBurg(name, []byte("\uFEFF"+strings.ReplaceAll(string(source), "\n", "\r\n")), "S")
	assert.Equal(t, b, windows)
	return b, ds
}

func TestImportIburg(t *testing.T) {
	b, ds := importFile(t, "iburg.brg")
	assert.Equal(t, `// Imported from iburg.brg. For the operator constants and a node type, run: matchgen import -go iburg.brg

tree S (node=*Node, op=Op, kids=Kids, start=stmt) {
	con -> CNSTI                    // = 1
	stmt -> ASGNI(disp, reg) cost 1 // = 2
	stmt -> reg                     // = 3
	reg -> ADDI(reg, rc) cost 1     // = 4
	reg -> INDIRI(disp) cost 2      // = 5
	reg -> con                      // = 6 C cost: size(p, (1))
	disp -> ADDRLP                  // = 7
	rc -> con                       // = 8
	rc -> reg cost 10               // = 9
}
`, b.Spec())
	assert.Equal(t, []Term{{"ASGNI", 53}, {"CNSTI", 21}, {"ADDI", 309}, {"ADDRLP", 295}, {"INDIRI", 69}}, b.Terms)
	require.Len(t, ds, 1)
	assert.Contains(t, ds[0].String(), `iburg.brg:17:16: warning: the cost "size(p, (1))" is C`)
}

func TestImportLburg(t *testing.T) {
	b, ds := importFile(t, "lburg.md")
	_, block, _ := strings.Cut(b.Spec(), "\n\n")
	assert.Equal(t, `tree S (node=*Node, op=Op, kids=Kids, start=stmt) {
	reg -> INDIRI4(VREGP)          // "# read register\n"
	stmt -> ASGNI4(VREGP, reg)     // "# write register\n"
	con -> CNSTI4                  // "%a"
	con1 -> CNSTI4                 // "1" C cost: range(a, 1, 1)
	reg -> ADDI4(reg, con) cost 2  // "?mov %c,%0\nadd %c,%1\n"
	reg -> ADDI4(reg, con1) cost 1 // "inc \"%%\" \\ \x1b\x00A\n"
	Reg_ -> goto_                  // "jmp away\n" C cost: LBURG_MAX
	stmt -> Reg_                   // ""
}
`, block)
	var lines []int
	for _, d := range ds {
		lines = append(lines, d.Pos.Line)
	}
	assert.Equal(t, []int{7, 12, 16, 17}, lines)
}

var faultyBurgs = map[string]string{
	"":                                     `1:1: expected "%start", "%term", "%{" or the "%%" before the rules, found the end of the file`,
	"%{\nint x;":                           `1:1: "%{" has no closing "%}"`,
	"%%":                                   `1:1: tree S has no rules`,
	"%term A\n%%":                          `2:1: expected "=", found "%"`,
	"%term A=99999999999\n%%":              `1:9: expected the terminal's number, found "99999999999"`,
	"%term A=1 A=2\n%%":                    `1:11: terminal A is already declared at line 1`,
	"%term ADD=1\n%%\nr: ADDD = 1;":        `3:4: ADDD is in no %term line, and no rule has it on the left; did you mean "ADD"?`,
	"%term A=1\n%%\nA: A = 1;":             `3:1: A is a terminal, so it cannot stand on the left of a rule`,
	"%term A=1\n%start s\n%%\nr: A = 1;":   `2:8: s is not a nonterminal: no rule has it on the left`,
	"%term A=1\n%%\nr: A = 1 (-2);":        `3:11: negative cost "-2"; a cost is 0 or more`,
	"%term A=1\n%%\nr: A = 1 (2;":          `3:12: expected ")", found ";"`,
	"%term A=1\n%%\nr: A \"x\nr: A \"y":    "3:6: the template is not closed\n4:6: the template is not closed",
	"%term A=1\n%%\nr: A = 1\nr: A(r = 2;": "4:1: expected \";\", found \"r\"\n4:8: expected \")\", found \"=\"",
	"%term A=1\n%%\nr: A=1; r: A(r)=2;":    `3:12: inconsistent arity: operator A has 1 child here and 0 at line 3`,
	"%term A=1\n%%\nr: A(r) \"\"":          `3:1: nonterminal r is barren: it derives no tree, because no derivation from it ends`,
	"%%\nr: " + strings.Repeat("A(", 2000): `2:2004: the template is over the limit of nesting 1,000 deep`,
}

func TestImportErrors(t *testing.T) {
	for source, want := range faultyBurgs {
		b, ds := ImportBurg("g", []byte(source), "S")
		assert.Nil(t, b)
		assert.Equal(t, "g:"+strings.ReplaceAll(want, "\n", "\ng:")+"\n", messages(ds))
	}
}

// FuzzImport checks that every message has a place, and that what is imported parses as the same rules.
func FuzzImport(f *testing.F) {
	for _, name := range []string{"testdata/iburg.brg", "testdata/lburg.md"} {
		source, err := os.ReadFile(name)
		require.NoError(f, err)
		f.Add(source)
	}
	for source := range faultyBurgs {
		f.Add([]byte(source))
	}
	f.Add([]byte("%term cost=1 do=2\n%%\ntype: cost = 1;\nif: do(type) \"\xff\" \x00\ntree: if = 2;"))
	f.Fuzz(func(t *testing.T, source []byte) {
		b, ds := ImportBurg("g.md", source, "S")
		require.Equal(t, b == nil, ds.HasErrors())
		for _, d := range ds {
			require.True(t, d.Pos.File == "g.md" && d.Pos.Line >= 1 && d.Pos.Col >= 1, d.String())
			require.NotContains(t, d.Message, "\n")
		}
		if b == nil {
			return
		}
		file, ds := Parse("g.match", []byte(b.Spec()))
		require.False(t, ds.HasErrors(), "%s\n%v", b.Spec(), ds)
		parsed := file.Blocks[0].(*Tree)
		require.Equal(t, b.Nonterminals[0].Name, parsed.Nonterminals[0].Name)
		require.Len(t, parsed.Rules, len(b.Rules))
		for i, r := range b.Rules {
			require.Equal(t, r.String(), parsed.Rules[i].String())
			require.Equal(t, r.Cost, parsed.Rules[i].Cost)
		}
	})
}
