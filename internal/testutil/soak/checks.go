package main

import (
	"errors"
	"io"
	"iter"
	"math"
	"slices"

	"github.com/matchgen/matchgen/gen"
	"github.com/matchgen/matchgen/internal/testutil/oracle"
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/mpm"
)

// expected is what a reference says of a text.
type expected struct {
	oracle.Answers
	find       []runtime.Match // one or none
	firsts     []runtime.Match // what Find gives for each entry alone, by entry
	stuck      bool            // a lexer stops before the end of the text
	compressed bool            // the block has the methods for compressed text
	// groups returns the captures of a match. It is nil where a match has only its span.
	groups func(runtime.Match) []int
	more   []check // of methods that only this kind of block has
}

// searching fills in what follows from All and Each in a block that is no lexer.
func searching(a oracle.Answers) *expected {
	firsts := slices.Clone(a.Each)
	slices.SortStableFunc(firsts, func(x, y runtime.Match) int { return x.Pattern - y.Pattern })
	firsts = slices.CompactFunc(firsts, func(x, y runtime.Match) bool { return x.Pattern == y.Pattern })
	return &expected{Answers: a, find: atMost(1, a.All), firsts: firsts}
}

func atMost(n int, matches []runtime.Match) []runtime.Match { return matches[:min(n, len(matches))] }

// An answer is any method's result, as numbers.
type answer []int

func (a answer) with(matches ...runtime.Match) answer {
	for _, m := range matches {
		a = append(a, m.Pattern, m.Start, m.End, m.Distance)
	}
	return a
}

func (a answer) withOptional(m runtime.Match, ok bool) answer {
	if ok {
		return a.with(m)
	}
	return a
}

func (a answer) withFlag(flag bool) answer {
	if flag {
		return append(a, 1)
	}
	return append(a, 0)
}

func (a answer) withFirst(n int, matches iter.Seq[runtime.Match]) answer {
	for m := range matches {
		if a, n = a.with(m), n-1; n == 0 {
			break
		}
	}
	return a
}

// A check is a question for a matcher, and the right answer. ask appends to an empty answer.
type check struct {
	method string
	want   answer
	ask    func(answer, *gen.Plan) answer
}

func checksFor(text string, want *expected, costlyToo bool) []check {
	data := []byte(text)
	type sequence = iter.Seq[runtime.Match]
	list := func(method string, n int, want []runtime.Match, get func(*runtime.Matcher) sequence) check {
		return check{method, answer{}.with(atMost(n, want)...), func(a answer, p *gen.Plan) answer {
			return a.withFirst(n, get(p.Matcher))
		}}
	}
	one := func(method string, want []runtime.Match, get func(*runtime.Matcher) (runtime.Match, bool)) check {
		return check{method, answer{}.with(atMost(1, want)...), func(a answer, p *gen.Plan) answer {
			return a.withOptional(get(p.Matcher))
		}}
	}
	var matching answer
	for _, m := range want.firsts {
		matching = append(matching, m.Pattern)
	}
	const all = math.MaxInt
	checks := []check{
		list("All", all, want.All, func(m *runtime.Matcher) sequence { return m.All(data) }),
		list("All, left early", 2, want.All, func(m *runtime.Matcher) sequence { return m.AllString(text) }),
		list("Overlapping", all, want.Overlapping, func(m *runtime.Matcher) sequence { return m.OverlappingString(text) }),
		list("Each", all, want.Each, func(m *runtime.Matcher) sequence { return m.EachString(text) }),
		list("Each, left early", 2, want.Each, func(m *runtime.Matcher) sequence { return m.Each(data) }),
		list("Nearest", all, want.Nearest, func(m *runtime.Matcher) sequence { return m.NearestString(text) }),
		one("Find", want.find, func(m *runtime.Matcher) (runtime.Match, bool) { return m.FindString(text) }),
		one("Prefix", want.Prefix, func(m *runtime.Matcher) (runtime.Match, bool) { return m.PrefixString(text) }),
		one("First", want.firsts, func(m *runtime.Matcher) (runtime.Match, bool) { return m.First(data) }),
		{"Matching", matching, func(a answer, p *gen.Plan) answer {
			return slices.AppendSeq(a, p.Matcher.MatchingString(text))
		}},
		{"Contains", answer{}.withFlag(len(want.find) > 0), func(a answer, p *gen.Plan) answer {
			return a.withFlag(p.Matcher.Contains(data))
		}},
		{"Count", answer{len(want.All)}, func(a answer, p *gen.Plan) answer { return append(a, p.Matcher.Count(data)) }},
		{"Lookup", answer{want.Lookup}, func(a answer, p *gen.Plan) answer {
			if pattern, ok := p.Matcher.LookupString(text); ok {
				return append(a, pattern)
			}
			return append(a, -1)
		}},
	}
	if matches := slices.Concat(want.All, want.Each); want.groups != nil && len(matches) > 0 {
		checks = append(checks, groupsCheck(text, matches, want))
	}
	if costlyToo {
		checks = append(checks, replaceCheck(text, want.All),
			list("AllParallel", all, want.All, func(m *runtime.Matcher) sequence { return m.AllParallel(data, 3) }),
			streamCheck("Scanner", text, want.All, want.stuck, (*runtime.Matcher).Scanner),
			streamCheck("OverlappingScanner", text, want.Overlapping, false, (*runtime.Matcher).OverlappingScanner),
			streamCheck("EachScanner", text, want.Each, false, (*runtime.Matcher).EachScanner))
	}
	if costlyToo && want.compressed {
		checks = append(checks, compressedChecks(mpm.Compress(data), want.Overlapping)...)
	}
	return append(checks, want.more...)
}

func groupsCheck(text string, matches []runtime.Match, want *expected) check {
	var slots answer
	for _, m := range matches {
		slots = append(slots, want.groups(m)...)
	}
	return check{"Groups", slots, func(a answer, p *gen.Plan) answer {
		for _, m := range matches {
			a = p.Matcher.GroupsString(a, text, m)
		}
		return a
	}}
}

func (a answer) withText(text string) answer {
	for i := range len(text) {
		a = append(a, int(text[i]))
	}
	return a
}

func replaceCheck(text string, all []runtime.Match) check {
	var want answer
	copied := 0
	for _, m := range all {
		want, copied = append(want.withText(text[copied:m.Start]), '#'), m.End
	}
	return check{"Replace", want.withText(text[copied:]), func(a answer, p *gen.Plan) answer {
		mark := func(dst []byte, _ runtime.Match) []byte { return append(dst, '#') }
		return a.withText(string(p.Matcher.ReplaceString(nil, text, mark)))
	}}
}

type scannerMethod func(*runtime.Matcher, io.Reader) *runtime.Scanner

func streamCheck(method, text string, want []runtime.Match, stuck bool, open scannerMethod) check {
	return check{method, answer{}.with(want...).withFlag(stuck), func(a answer, p *gen.Plan) answer {
		s := open(p.Matcher, &unevenReader{text: text, most: 1 + len(text)/[...]int{2, 7, 50}[len(text)%3]})
		for s.Scan() {
			if m := s.Match(); m.End <= len(text) && string(s.Bytes()) == text[m.Start:m.End] {
				a = a.with(m)
			} else {
				panic("the scanner's bytes are not those of its match")
			}
		}
		_, isStuck := errors.AsType[*runtime.TokenError](s.Err())
		if s.Err() != nil && !isStuck {
			panic(s.Err())
		}
		return a.withFlag(isStuck)
	}}
}

// An unevenReader gives its text in reads whose sizes vary from one byte to the most.
type unevenReader struct {
	text        string
	most, reads int
}

func (r *unevenReader) Read(p []byte) (int, error) {
	if r.text == "" {
		return 0, io.EOF
	}
	r.reads++
	n := copy(p[:min(len(p), 1+r.reads*7919%r.most)], r.text)
	r.text = r.text[n:]
	return n, nil
}

func compressedChecks(text *mpm.Text, want []runtime.Match) []check {
	return []check{
		{"OverlappingCompressed", answer{}.with(want...), func(a answer, p *gen.Plan) answer {
			return a.withFirst(math.MaxInt, p.Value.(*mpm.Matcher).OverlappingCompressed(text))
		}},
		{"CountCompressed", answer{len(want)}, func(a answer, p *gen.Plan) answer {
			return append(a, int(p.Value.(*mpm.Matcher).CountCompressed(text)))
		}},
	}
}
