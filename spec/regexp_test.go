package spec

import (
	"math/rand/v2"
	"regexp"
	"regexp/syntax"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func compiled(t *testing.T, source string, fold Case, bytes bool) *regexp.Regexp {
	t.Helper()
	p := newParser("t.match")
	re := p.parseRegexp(source, Pos{}, fold, bytes)
	require.NotNil(t, re, "%q: %v", source, p.diagnostics)
	var check func(*syntax.Regexp)
	check = func(re *syntax.Regexp) {
		require.False(t, bytes && re.Flags&syntax.FoldCase != 0, source)
		for _, sub := range re.Sub {
			check(sub)
		}
	}
	check(re)
	return regexp.MustCompile(re.String())
}

func TestCaseAndBytes(t *testing.T) {
	// Under bytes, the runes of a text stand for bytes.
	for _, c := range []struct {
		source  string
		fold    Case
		bytes   bool
		yes, no string
	}{
		{`ks`, CaseUnicode, false, "KS \u212Aſ", ""},
		{`ks`, CaseASCII, false, "ks KS", "\u212As kſ"},
		{`é\x6b\153\Qk.\E`, CaseASCII, false, "éKKK.", "Ékkk. ékkkx"},
		{`[^a]`, CaseASCII, false, "b é", "a A"},
		{`[^k]`, CaseASCII, false, "\u212A", "k K"},
		{`[a-z]`, CaseASCII, false, "K", "\u212A ſ"},
		{`[\x80-\x{10FFFF}]`, CaseASCII, false, "\u212A", "k K s"},
		{`\p{Lu}`, CaseASCII, false, "a A É", "é"},
		{`\P{Lu}`, CaseASCII, false, "é 1", "a A É"},
		{`[[:^upper:]]`, CaseASCII, false, "1 \u212A", "a A"},
		{`\W`, CaseASCII, false, "\u212A", "k"},
		{`a(?-i:b)c((?-i)d)e`, CaseASCII, false, "AbCdE", "aBcde abcDe"},
		{`(?i:é)é`, CaseASCII, false, "Éé", "éÉ"},
		{`(?P<name>a)\b`, CaseASCII, false, "A", ""},
		{`[!-[:a]b:]`, CaseASCII, false, "zB:]", "z"},
		{`\xe9`, CaseASCII, true, "é", "É"},
		{`(?i)k\xe9`, CaseExact, true, "Ké", "kÉ \u212Aé"},
		{`(?is-m:a.)a`, CaseExact, true, "Axa", "axA"},
		{`[\xc0\xe0][Aa]`, CaseExact, true, "Àa àA", ""},
		{`é+\Qé\E?`, CaseExact, true, "Ã©Ã© Ã©", "é Ã©© Ã©Ã"},
		{"\xff\\Q\xfe.\\E\\\\\xfd", CaseExact, true, `ÿþ.\ý`, `ÿþx\ý`},
	} {
		re := regexp.MustCompile(`\A(?:` + compiled(t, c.source, c.fold, c.bytes).String() + `)\z`)
		for text := range strings.FieldsSeq(c.yes) {
			assert.True(t, re.MatchString(text), "%q must match %q", c.source, text)
		}
		for text := range strings.FieldsSeq(c.no) {
			assert.False(t, re.MatchString(text), "%q must not match %q", c.source, text)
		}
	}
}

// On ASCII text, ASCII folding is (?i), and bytes are runes. The sources are random runs of syntax,
// so that the rewriter must split them exactly as the parser does.
func TestRewritingAgreesWithRegexpOnASCII(t *testing.T) {
	pieces := strings.Fields(`a b K s Z 1 - : . ^ $ [ [ ] ] [^ ( ) (?: (?i) (?-i) (?i: (?s-i: (?P<n> (?<m>
		| * +? ? {2} { } ,
		\Q \E \\ \] \b \A \z \d \W \S \pL \p{Lu} \PL \p{^Ll} \x41 \x{6b} \101 \0 \n [:upper:] [:^lower:] [: :]`)
	random := rand.New(rand.NewPCG(1, 2))
	draw := func(from []string, most int) (s string) {
		for range 1 + random.IntN(most) {
			s += from[random.IntN(len(from))]
		}
		return s
	}
	for tried := 0; tried < 3000; {
		source := draw(pieces, 7)
		exact, err := regexp.Compile(source)
		if err != nil {
			continue
		}
		tried++
		folded := regexp.MustCompile("(?i)" + source)
		pairs := [][2]*regexp.Regexp{
			{folded, compiled(t, source, CaseASCII, false)},
			{folded, compiled(t, source, CaseASCII, true)},
			{exact, compiled(t, source, CaseExact, true)},
		}
		for range 10 {
			text := draw(strings.Split("aAbBkKsSzZ1-:.[]{}\\\n,", ""), 12)
			for _, pair := range pairs {
				require.Equal(t, pair[0].FindAllStringSubmatchIndex(text, -1),
					pair[1].FindAllStringSubmatchIndex(text, -1), "%q as %q on %q", source, pair[1], text)
			}
		}
	}
}

func TestShortest(t *testing.T) {
	for source, want := range map[string]int{
		`abc`: 3, `é.`: 2, `(ab|c)+d?`: 1, `(?:ab){3,}`: 6, `a*`: 0, `a{0}b`: 1, `(?:a{30}){30}`: 900,
	} {
		re, err := syntax.Parse(source, syntax.Perl)
		require.NoError(t, err)
		assert.Equal(t, want, shortest(re), source)
	}
}
