package runtime_test

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/internal/testutil/blocktest"
	"github.com/matchgen/matchgen/runtime"
)

// A regexpPair is one pattern, compiled by us and by package regexp.
type regexpPair struct {
	ours   *runtime.Regexp
	theirs *regexp.Regexp
}

func compilePair(t testing.TB, source string, options ...string) regexpPair {
	block := blocktest.Pattern(blocktest.Regexps(source), append(options, "api=regexp")...)
	pair := regexpPair{blocktest.Compile(t, block).Regexp, regexp.MustCompile(source)}
	if slices.Contains(options, "prefer=longest") {
		pair.theirs.Longest()
	}
	return pair
}

// regexpMethods lists the methods that a Regexp must have, so that a new one in Go fails the tests.
func regexpMethods() (names []string) {
	for method := range reflect.TypeFor[*regexp.Regexp]().Methods() {
		if !slices.Contains([]string{"Longest", "Copy", "UnmarshalText"}, method.Name) {
			names = append(names, method.Name)
		}
	}
	return names
}

func TestRegexpHasEveryMethod(t *testing.T) {
	ours, theirs := reflect.ValueOf(new(runtime.Regexp)), reflect.ValueOf(new(regexp.Regexp))
	for _, name := range regexpMethods() {
		require.True(t, ours.MethodByName(name).IsValid(), name)
		require.Equal(t, theirs.MethodByName(name).Type(), ours.MethodByName(name).Type(), name)
	}
	require.Equal(t, len(regexpMethods())+1, ours.NumMethod(), "Matcher is the only other method")
	pair := compilePair(t, `a+`)
	require.Equal(t, 2, pair.ours.Matcher().CountString("aa a"))
}

var fixedRegexps = []string{
	``, `a`, `abc`, `ab|c`, `(ab)`, `^`, `$`, `^$`, `\b`, `\B`, `a*`, `a*?`, `(a*)*`, `(a|ab)(c|bcd)?`, `(a){0}(b)`,
	`^abc$`, `^abc`, `^a(b|c)`, `^a.*b`, `^a|b`, `(?m)^a*$`, `(?i)é+`, `.`, `(?s).`, `\x{FFFD}`, `[^a]*`, `\s+`,
	`[^\x00-\x{10FFFF}]`, `(?P<x>a)|(?P<x>b)`, `(?P<01>a)(?P<x_1>b*)(?P<2>c)?`, `(?P<1234567890>.)`, `(\w+)\b(\W*)`,
	`\Ba(b?)`, strings.Repeat(`(a?)(.)`, 7), `(a)` + strings.Repeat(`(b)?`, 40),
}

func drawRegexp(r *rand.Rand, depth int) string {
	if depth == 0 {
		return blocktest.Pick(r, "a", "b", "c", "ab", "é", ".", `\w`, `[^a]`, `\s`, "", "^", "$", `\b`, `\B`, "(?m:$)")
	}
	a, b := drawRegexp(r, r.IntN(depth)), drawRegexp(r, depth-1)
	repeat := blocktest.Pick(r, "*", "+", "?", "*?", "+?", "??", "{2}", "{0,2}")
	return blocktest.Pick(r,
		a+b, b+a, "(?:"+a+"|"+b+")", "("+b+")"+a, "(?P<x>"+b+")", "("+b+")"+repeat, "(?:"+b+")"+repeat+a)
}

var (
	textPieces     = strings.Split("a,a,b,c,ab,abc,d, ,\n,é,É,\xff,\xc3,\ufffd,😀", ",")
	templatePieces = []string{
		"$", "$", "$$", "$0", "$1", "$2", "${1}", "${x}", "$x", "$x_1", "$01", "${", "}", "${}", "${1",
		"x", "1", "-", "é", "٣", "\xff", "$999999999", "$1234567890", "$99999999999999999999",
	}
)

// A regexpCall is the raw material for any method's arguments.
type regexpCall struct {
	text, template string
	n              int
	useNil         bool // for empty byte slices
}

func drawCall(r *rand.Rand) regexpCall {
	return regexpCall{
		text:     blocktest.Draw(r, textPieces, blocktest.Pick(r, 0, 1, 2, 3, 5, 8, 13, r.IntN(250))),
		template: blocktest.Draw(r, templatePieces, r.IntN(5)),
		n:        blocktest.Pick(r, -1, -1, -7, 0, 1, 2, 3, 5),
		useNil:   r.IntN(2) == 0,
	}
}

// arguments makes fresh arguments for a method, by their types and places.
func (c regexpCall) arguments(t *testing.T, model *regexp.Regexp, name string) (args []reflect.Value) {
	texts := []string{c.text, c.template}
	switch {
	case strings.HasPrefix(name, "Expand"):
		texts = []string{strings.Repeat(">", max(0, c.n)), c.template, c.text}
	case name == "SubexpIndex":
		texts = []string{strings.Trim(c.template, "${}")}
	}
	signature := reflect.ValueOf(model).MethodByName(name).Type()
	for i := range signature.NumIn() {
		add := func(value any) { args = append(args, reflect.ValueOf(value)) }
		switch signature.In(i) {
		case reflect.TypeFor[string]():
			add(texts[i])
		case reflect.TypeFor[[]byte]():
			if texts[i] == "" && c.useNil {
				add([]byte(nil))
			} else {
				add([]byte(texts[i]))
			}
		case reflect.TypeFor[int]():
			add(c.n)
		case reflect.TypeFor[[]int]():
			match := model.FindStringSubmatchIndex(c.text)
			add(match[:max(0, len(match)-max(0, c.n))])
		case reflect.TypeFor[io.RuneReader]():
			add(c.reader())
		case reflect.TypeFor[func(string) string]():
			add(func(s string) string { return s[len(s)/2:] })
		case reflect.TypeFor[func([]byte) []byte]():
			add(func(b []byte) []byte { return b[len(b)/2:] })
		default:
			t.Fatalf("no argument of type %v for %s", signature.In(i), name)
		}
	}
	return args
}

func (c regexpCall) reader() io.RuneReader {
	if c.n < 0 {
		return strings.NewReader(c.text)
	}
	return &slowRunes{Reader: strings.NewReader(c.text), utf16: c.useNil}
}

func (p regexpPair) compare(t *testing.T, c regexpCall) {
	for _, name := range regexpMethods() {
		want := reflect.ValueOf(p.theirs).MethodByName(name).Call(c.arguments(t, p.theirs, name))
		got := reflect.ValueOf(p.ours).MethodByName(name).Call(c.arguments(t, p.theirs, name))
		for i := range want {
			// DeepEqual tells nil from empty, at every depth.
			if !reflect.DeepEqual(want[i].Interface(), got[i].Interface()) {
				t.Fatalf("%#q: %s of %#v\n got %#v\nwant %#v", p.theirs, name, c, got[i], want[i])
			}
		}
	}
}

func TestRegexpAnswersAsPackageRegexp(t *testing.T) {
	r := blocktest.Seeded(16)
	sources := slices.Clone(fixedRegexps)
	for range blocktest.Rounds(120) {
		sources = append(sources, drawRegexp(r, 1+r.IntN(4)))
	}
	for _, source := range sources {
		pair := compilePair(t, source, blocktest.Pick(r, "", "", "", "prefer=longest", "engine=nfa"))
		for range blocktest.Rounds(16) {
			pair.compare(t, drawCall(r))
		}
	}
}

func TestRegexpAllocatesNoMoreThanPackageRegexp(t *testing.T) {
	if raceDetector {
		t.Skip("the race detector empties pools")
	}
	blocktest.SkipIfShort(t)
	sources := []string{`ab`, `^(a)b`, `(\w)(b)?`, `\s*`, `(?s).+`, `(a)` + strings.Repeat(`(b)?`, 40)}
	texts := []string{
		"", "-", "ab", "ab ab", strings.Repeat("ab ", 5), strings.Repeat("ab ", 17), strings.Repeat("ab--", 90),
	}
	for _, source := range sources {
		pair := compilePair(t, source)
		for _, text := range texts {
			for _, template := range []string{"", "<$1$0>", "$$1234567890"} {
				for _, name := range regexpMethods() {
					c := regexpCall{text: text, template: template, n: -1}
					args := c.arguments(t, pair.theirs, name)
					count := func(re any) float64 {
						method := reflect.ValueOf(re).MethodByName(name)
						return testing.AllocsPerRun(3, func() {
							if strings.Contains(name, "Reader") {
								args[0].Interface().(*strings.Reader).Reset(text)
							}
							method.Call(args)
						})
					}
					require.LessOrEqual(t, count(pair.ours), count(pair.theirs), "%#q: %s of %#v", source, name, c)
				}
			}
		}
	}
}

func TestResultsThatAreNotKeptAreNotAllocated(t *testing.T) {
	if raceDetector || testing.CoverMode() != "" {
		t.Skip("needs the usual inlining")
	}
	for groups := range 8 {
		re := compilePair(t, "a"+strings.Repeat("(b)", groups)).ours
		text, bytes, total := "-abbbbbbb", []byte("-abbbbbbb"), 0
		require.Zero(t, testing.AllocsPerRun(10, func() {
			total = len(re.FindStringSubmatch(text)[0]) + len(re.FindSubmatch(bytes)[0]) +
				re.FindStringIndex(text)[1] + re.FindIndex(bytes)[1]
		}), groups)
		require.Equal(t, 4*groups+6, total)
	}
}

func TestRegexpResultsDoNotOverlap(t *testing.T) {
	re := compilePair(t, `(\w)\w`).ours
	text := []byte("ab cd ef gh")
	for _, groups := range re.FindAllSubmatch(text, -1) {
		_ = append(groups[1], '!')
	}
	_ = append(re.Find(text), '!')
	_ = append(re.FindAll(text, -1)[0], '!')
	re.ReplaceAll(text[8:9], nil)[0] = '!'
	require.Equal(t, "ab cd ef gh", string(text))

	spans := re.FindAllIndex(text, -1)
	for _, span := range spans {
		_ = append(span, -1)
	}
	require.Equal(t, [][]int{{0, 2}, {3, 5}, {6, 8}, {9, 11}}, spans)
}

func TestReplaceAllFuncSeesWhatItsFunctionWrites(t *testing.T) {
	writers := map[string]func([]byte) []byte{
		"append":          func(b []byte) []byte { return append(b, 'a') },
		"append and copy": func(b []byte) []byte { return bytes.Clone(append(b, "-b"...)) },
		"append far":      func(b []byte) []byte { return append(b, strings.Repeat("-", 280)+"a"...) },
		"overwrite":       func(b []byte) []byte { return append(b[:0], strings.Repeat(" ", len(b))...) },
	}
	r := blocktest.Seeded(17)
	for _, source := range []string{`a`, `a*b|a`, `\ba`, `^a`, `a-*`, `(?m)a$|b`, `é|a+`} {
		pair := compilePair(t, source)
		for name, write := range writers {
			for _, text := range []string{"a" + strings.Repeat("-", 300), "aaa", blocktest.Draw(r, textPieces, 200)} {
				want := pair.theirs.ReplaceAllFunc(slices.Clip([]byte(text)), write)
				got := pair.ours.ReplaceAllFunc(slices.Clip([]byte(text)), write)
				require.Equal(t, string(want), string(got), "%#q, %s, %q", source, name, text)
			}
		}
	}
}

// countingEngine counts the searches that are started.
type countingEngine struct {
	runtime.Engine
	searches int
}

func (e *countingEngine) Find(text string) (runtime.Match, bool) {
	e.searches++
	return e.Engine.Find(text)
}

func (e *countingEngine) All(text string, at int, yield func(runtime.Match) bool) {
	e.searches++
	e.Engine.All(text, at, yield)
}

// A search for each match would be quadratic here, since each must look for a b to the end of the text.
func TestEveryMethodIsOneSearch(t *testing.T) {
	pair := compilePair(t, `a*b|a`)
	engine := &countingEngine{Engine: pair.ours.Tables.Engine}
	pair.ours.Tables = &runtime.Matcher{Engine: engine}
	c := regexpCall{text: strings.Repeat("a", 300), template: "$0", n: -1}
	for _, name := range regexpMethods() {
		if strings.Contains(name, "All") || name == "Split" {
			engine.searches = 0
			reflect.ValueOf(pair.ours).MethodByName(name).Call(c.arguments(t, pair.theirs, name))
			require.Equal(t, 1, engine.searches, name)
		}
	}
}

func TestRegexpAPIRefusesOtherBlocks(t *testing.T) {
	for block, want := range map[string]string{
		`(api=regexp) { "a" }`:                            "1:26: a block with api=regexp has a regexp, not a literal",
		`(api=regexp) { regexp "a"; regexp "b" }`:         "1:38: a block with api=regexp has one entry",
		`(api=regexp) { regexp "a" then regexp "b" }`:     `has one regexp, and no "then"`,
		`(api=regexp, word) { regexp "a" }`:               "1:24: options word and api=regexp clash",
		`(api=regexp, bytes) { regexp "a" }`:              "1:24: options bytes and api=regexp clash",
		`(api=regexp, case=ascii) { regexp "a" }`:         "1:24: options case and api=regexp clash: write (?i)",
		`(api=regexp, distance=hamming, k=1) { "abcde" }`: "options distance and api=regexp clash",
		`(api=regex) { regexp "a" }`:                      `1:16: api is regexp, not "regex"`,
	} {
		plan, ds := blocktest.Try("pattern M " + block)
		require.Nil(t, plan, block)
		require.Contains(t, fmt.Sprint(ds), want)
	}
}
