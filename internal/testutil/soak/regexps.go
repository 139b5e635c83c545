package main

import (
	"fmt"
	"math"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"

	"github.com/matchgen/matchgen/gen"
	"github.com/matchgen/matchgen/internal/testutil/blocktest"
	"github.com/matchgen/matchgen/internal/testutil/brute"
	"github.com/matchgen/matchgen/internal/testutil/example"
	"github.com/matchgen/matchgen/spec"
)

// A regexpDrawer draws regexps over one alphabet.
type regexpDrawer struct {
	brute.Rand
	alphabet []string
}

func (d regexpDrawer) class() string {
	some := d.Join(d.alphabet, 1, 3)
	return d.Pick("["+some+"]", "["+some+"]", "[^"+some+"]", ".", ".", "(?s:.)",
		`\w`, `\W`, `\s`, `\S`, `\d`, `[a-z]`, `\pL`)
}

func (d regexpDrawer) assertion() string {
	return d.Pick(`\b`, `\b`, `\B`, `^`, `$`, `(?m:^)`, `(?m:$)`)
}

// tangle nests operators at random, which finds faults in priorities, empty loops and captures.
func (d regexpDrawer) tangle(depth int) string {
	if depth == 0 {
		letter := d.Pick(d.alphabet...)
		return d.Pick(letter, letter, d.Join(d.alphabet, 1, 4), d.class(), d.class(), d.Pick(d.assertion(), letter, ""))
	}
	a, b := d.tangle(depth-1), d.tangle(d.IntN(depth))
	repeat := d.Pick("*", "+", "?", "{2}", "{0,2}", "{1,3}", "{2,}") + d.Pick("", "", "?")
	open := d.Pick("(", "(", "(?:", "(?:", "(?:", "(?i:")
	return d.Pick(a+b, b+a, a+b, open+a+"|"+b+")", open+b+"|"+a+")", open+a+")"+repeat, open+a+")"+repeat+b, b+"("+a+")")
}

// rule strings literals and runs of classes together as real rules do, which exercises the filters.
func (d regexpDrawer) rule() string {
	var rule strings.Builder
	rule.WriteString(d.Pick("", "", "", "", "", "^", `\b`, "(?i)", "(?m)^"))
	for range 1 + d.IntN(5) {
		word := func() string { return d.Join(d.alphabet, 1+d.IntN(4), 8) }
		least := d.IntN(6)
		counted := fmt.Sprintf("{%d,%d}", least, least+blocktest.Pick(d.Rand.Rand, 0, 1, 4, 12, 40, 120))
		run := d.class() + d.Pick("*", "+", "+", "", counted, counted) + d.Pick("", "", "", "?")
		part := d.Pick(word(), word(), word(), run, run, "(?:"+word()+"|"+word()+"|"+word()+run+")", d.tangle(1))
		fmt.Fprintf(&rule, d.Pick("%s", "%s", "%s", "(%s)", "(%s)", "(?:%s)?", "(%s)?"), part)
	}
	return rule.String() + d.Pick("", "", "", "", "", "$", `\b`, "(?m:$)")
}

func (d regexpDrawer) either() string {
	switch d.IntN(8) {
	case 0, 1, 2:
		return d.tangle(1 + d.IntN(4))
	case 3:
		return d.rule() + "|" + d.rule()
	}
	return d.rule()
}

// regexpBlock returns a block of regexps. Those that are plain words are written as literals now and then.
func regexpBlock(d regexpDrawer, options, sources []string) *block {
	b := &block{Rand: d.Rand, keyword: "pattern", options: options, lines: blocktest.Regexps(sources...)}
	b.texts = 30 + 70/len(sources)
	parsed, _ := spec.Parse("reference.match", []byte(b.spell()))
	var trees []*syntax.Regexp
	for i, source := range sources {
		tree, err := syntax.Parse(source, syntax.Perl)
		if err != nil {
			panic(err)
		}
		trees = append(trees, tree)
		if source != "" && regexp.QuoteMeta(source) == source && !b.has("api=regexp") && d.IntN(2) == 0 {
			b.lines[i] = blocktest.Quoted(source)[0]
		}
	}
	hit := func() string { return example.Of(d.Rand.Rand, blocktest.Pick(d.Rand.Rand, trees...)) }
	b.drawText = func() string { return textOf(d.Rand, drawLength(d.Rand, math.MaxInt32), d.alphabet, hit) }
	b.reference = func(spec.Block) func(string) *expected {
		return newBacktracker(parsed.Blocks[0].(*spec.Pattern)).answers
	}
	return b
}

func drawOneRegexp(r brute.Rand) *block {
	d := regexpDrawer{r, drawAlphabet(r)}
	source := d.either()
	if r.IntN(3) == 0 {
		return regexpBlock(d, drawExactOptions(r), []string{source})
	}
	b := regexpBlock(d, []string{"api=regexp", r.Pick("", "", "prefer=longest")}, []string{source})
	standard, bruteForce := regexp.MustCompile(source), b.reference
	if b.has("prefer=longest") {
		standard.Longest()
	}
	b.reference = func(parsed spec.Block) func(string) *expected {
		answers := bruteForce(parsed)
		return func(text string) *expected {
			want := answers(text)
			if want != nil {
				want.more = regexpChecks(standard, text)
			}
			return want
		}
	}
	return b
}

func drawRules(r brute.Rand) *block {
	d := regexpDrawer{r, drawAlphabet(r)}
	var sources []string
	for range blocktest.Pick(r.Rand, 2, 2, 3, 3, 5, 8, 20, 70) {
		sources = append(sources, r.Pick(d.rule(), d.rule(), d.either(), r.Join(d.alphabet, 2, 7)))
	}
	return regexpBlock(d, drawExactOptions(r), sources)
}

func drawLexer(r brute.Rand) *block {
	d := regexpDrawer{r, drawAlphabet(r)}
	var sources []string
	for range 1 + r.IntN(6) {
		sources = append(sources, r.Pick(d.Pick(d.alphabet...)+d.tangle(r.IntN(4)), d.either(), r.Join(d.alphabet, 1, 4)))
	}
	if r.IntN(4) > 0 {
		sources = append(sources, "(?s:.)") // or few texts would have many tokens
	}
	return regexpBlock(d, append(drawExactOptions(r), "anchored"), sources)
}

// regexpAPI has a method for each way that a Regexp searches. Its other methods are built on these.
type regexpAPI interface {
	MatchString(s string) bool
	FindStringIndex(s string) []int
	FindStringSubmatchIndex(s string) []int
	FindAllStringSubmatchIndex(s string, n int) [][]int
	ReplaceAllString(s, template string) string
}

func regexpChecks(standard *regexp.Regexp, text string) (checks []check) {
	add := func(method string, ask func(answer, regexpAPI) answer) {
		checks = append(checks, check{"Regexp." + method, ask(nil, standard), func(a answer, p *gen.Plan) answer {
			return ask(a, p.Regexp)
		}})
	}
	add("MatchString", func(a answer, re regexpAPI) answer { return a.withFlag(re.MatchString(text)) })
	add("FindStringIndex", func(a answer, re regexpAPI) answer { return append(a, re.FindStringIndex(text)...) })
	add("FindStringSubmatchIndex", func(a answer, re regexpAPI) answer {
		return append(a, re.FindStringSubmatchIndex(text)...)
	})
	add("FindAllStringSubmatchIndex", func(a answer, re regexpAPI) answer {
		return append(a, slices.Concat(re.FindAllStringSubmatchIndex(text, -1)...)...)
	})
	add("ReplaceAllString", func(a answer, re regexpAPI) answer { return a.withText(re.ReplaceAllString(text, "<$1>")) })
	return checks
}
