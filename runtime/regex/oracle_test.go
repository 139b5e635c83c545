package regex_test

import (
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"

	"github.com/matchgen/matchgen/internal/testutil/oracle"
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/regex"
)

// ends returns where a match of re can end, given where it can start. Offsets count symbols.
func ends(re *syntax.Regexp, text []rune, starts []int) (out []int) {
	at := func(i int) rune {
		if i < 0 || i >= len(text) {
			return -1
		}
		return text[i]
	}
	keep := func(advance int, ok func(i int) bool) {
		for _, i := range starts {
			if i+advance <= len(text) && ok(i) {
				out = append(out, i+advance)
			}
		}
	}
	assertions := map[syntax.Op]syntax.EmptyOp{
		syntax.OpEmptyMatch: 0, syntax.OpBeginLine: syntax.EmptyBeginLine, syntax.OpEndLine: syntax.EmptyEndLine,
		syntax.OpBeginText: syntax.EmptyBeginText, syntax.OpEndText: syntax.EmptyEndText,
		syntax.OpWordBoundary: syntax.EmptyWordBoundary, syntax.OpNoWordBoundary: syntax.EmptyNoWordBoundary,
	}
	switch re.Op {
	case syntax.OpNoMatch:
	case syntax.OpLiteral:
		keep(len(re.Rune), func(i int) bool {
			here := string(text[i : i+len(re.Rune)])
			return here == string(re.Rune) || re.Flags&syntax.FoldCase != 0 && strings.EqualFold(here, string(re.Rune))
		})
	case syntax.OpCharClass:
		keep(1, func(i int) bool {
			n, exact := slices.BinarySearch(re.Rune, text[i])
			return exact || n%2 == 1
		})
	case syntax.OpAnyChar, syntax.OpAnyCharNotNL:
		keep(1, func(i int) bool { return re.Op == syntax.OpAnyChar || text[i] != '\n' })
	case syntax.OpConcat, syntax.OpCapture:
		out = starts
		for _, sub := range re.Sub {
			out = ends(sub, text, out)
		}
	case syntax.OpAlternate, syntax.OpQuest:
		if re.Op == syntax.OpQuest {
			out = slices.Clone(starts)
		}
		for _, sub := range re.Sub {
			out = append(out, ends(sub, text, starts)...)
		}
	case syntax.OpStar, syntax.OpPlus:
		if re.Op == syntax.OpStar {
			out = slices.Clone(starts)
		}
		for fresh := starts; len(fresh) > 0; out = append(out, fresh...) {
			fresh = slices.DeleteFunc(ends(re.Sub[0], text, fresh), func(i int) bool { return slices.Contains(out, i) })
		}
	default:
		keep(0, func(i int) bool { return assertions[re.Op]&^syntax.EmptyOpContext(at(i-1), at(i)) == 0 })
	}
	return slices.Compact(slices.Sorted(slices.Values(out)))
}

// occurrences lists every span that each regexp matches, the empty ones apart.
func occurrences(sources []string, text string, word bool) (spans, empty []runtime.Match) {
	symbols, offsets := oracle.Symbols(text, false)
	for pattern, source := range sources {
		re, _ := syntax.Parse(source, syntax.Perl)
		re = re.Simplify()
		for start := range offsets {
			for _, end := range ends(re, symbols, []int{start}) {
				switch m := (runtime.Match{Pattern: pattern, Start: offsets[start], End: offsets[end]}); {
				case word && !oracle.Alone(symbols, start, end, false):
				case end > start:
					spans = append(spans, m)
				default:
					empty = append(empty, m)
				}
			}
		}
	}
	return spans, empty
}

// A reference is the standard library's view of a block.
type reference struct {
	sources []string
	alone   []*regexp.Regexp
	union   *regexp.Regexp // with one group round each entry
	groups  []int          // the number of that group, for each entry and one more
}

func newReference(sources []string, longest bool) reference {
	union := regexp.MustCompile("(" + strings.Join(sources, ")|(") + ")")
	ref := reference{sources: sources, union: union, groups: []int{1}}
	if longest {
		ref.union.Longest()
	}
	for i, source := range sources {
		re := regexp.MustCompile(source)
		if longest {
			re.Longest()
		}
		ref.alone, ref.groups = append(ref.alone, re), append(ref.groups, ref.groups[i]+1+re.NumSubexp())
	}
	return ref
}

// all returns the matches of All with the captures of each.
func (ref reference) all(text string) (matches []runtime.Match, captures [][]int) {
	for _, found := range ref.union.FindAllStringSubmatchIndex(text, -1) {
		entry := slices.IndexFunc(ref.groups, func(group int) bool { return found[2*group] >= 0 })
		matches = append(matches, runtime.Match{Pattern: entry, Start: found[0], End: found[1]})
		captures = append(captures, found[2*ref.groups[entry]:2*ref.groups[entry+1]])
	}
	return matches, captures
}

// expected is what a block must say of a text, with the captures of each match of All and Each.
type expected struct {
	oracle.Answers
	captures map[runtime.Match][]int
}

// searches takes All and Each from the standard library.
func (ref reference) searches(text string) expected {
	want := expected{captures: map[runtime.Match][]int{}}
	var captures [][]int
	want.All, captures = ref.all(text)
	for i, m := range want.All {
		want.captures[m] = captures[i]
	}
	for entry, re := range ref.alone {
		for _, found := range re.FindAllStringSubmatchIndex(text, -1) {
			m := runtime.Match{Pattern: entry, Start: found[0], End: found[1]}
			want.Each, want.captures[m] = append(want.Each, m), found
		}
	}
	oracle.SortEach(want.Each)
	return want
}

// answers adds to searches, by brute force, what the standard library lacks.
func (ref reference) answers(text string) expected {
	spans, empty := occurrences(ref.sources, text, false)
	want, brute := ref.searches(text), oracle.Rules{}.Answers(text, spans)
	want.Overlapping, want.Lookup, want.Nearest = brute.Overlapping, brute.Lookup, brute.Nearest
	if len(want.All) > 0 && want.All[0].Start == 0 {
		want.Prefix = want.All[:1]
	}
	if text == "" && len(empty) > 0 {
		want.Lookup, want.Nearest = empty[0].Pattern, empty
	}
	return want
}

// checkCaptures puts every match to Groups, with and without the backtracker.
func (want expected) checkCaptures(t oracle.T, m *runtime.Matcher, text string) {
	t.Helper()
	machine, _ := m.Engine.(*regex.Machine)
	for match, captures := range want.captures {
		if got := m.GroupsString([]int{7}, text, match); got[0] != 7 || !slices.Equal(got[1:], captures) {
			t.Fatalf("Groups of %v in %.300q: got %v, want %v", match, text, got[1:], captures)
		}
		if machine == nil {
			continue
		}
		if got := machine.TraceGroups(text, match); !slices.Equal(got, captures) {
			t.Fatalf("traced groups of %v in %.300q: got %v, want %v", match, text, got, captures)
		}
	}
	if machine == nil || len(machine.Entries) > 1 {
		return
	}
	slots, all := make([]int, 2+2*machine.GroupCount(0)), want.All
	if ok := machine.Submatch(slots, text); ok != (len(all) > 0) || ok && !slices.Equal(slots, want.captures[all[0]]) {
		t.Fatalf("Submatch(%.300q): got %v, %v, want %v", text, slots, ok, all)
	}
	machine.AllSubmatches(slots, text, func(match runtime.Match) bool {
		if len(all) == 0 || match != all[0] || !slices.Equal(slots, want.captures[match]) {
			t.Fatalf("AllSubmatches(%.300q): got %v with %v, want %v", text, match, slots, all)
		}
		all = all[1:]
		return true
	})
	if len(all) > 0 {
		t.Fatalf("AllSubmatches(%.300q) missed %v", text, all)
	}
}
