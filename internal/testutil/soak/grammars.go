package main

import (
	"fmt"
	"go/token"
	"slices"

	"github.com/matchgen/matchgen/gen"
	"github.com/matchgen/matchgen/internal/testutil/brute"
	"github.com/matchgen/matchgen/internal/testutil/oracle"
	"github.com/matchgen/matchgen/runtime/grammar"
	"github.com/matchgen/matchgen/spec"
)

func drawGrammar(r brute.Rand) *block {
	b, alphabet := &block{Rand: r, keyword: "grammar", texts: 60}, drawAlphabet(r)
	b.options = []string{r.Pick("", "", "anchored"), r.Pick("", "", "", "case=ascii", "case=unicode", "bytes")}
	names := []string{"S", "T", "u", "v"}
	var hits []string
	terminals := func(name string) string {
		if !token.IsExported(name) && r.IntN(4) == 0 {
			return `""`
		}
		word, class := r.Join(alphabet, 1, 4), r.Pick("[^a]", "[a-c]", `\w`, `\pL`, ".")
		hits = append(hits, word)
		return fmt.Sprintf(r.Pick("%q%.0s", "%q%.0s", "%q %s", "%[2]s %[1]q"), word, class)
	}
	for _, name := range names {
		b.lines = append(b.lines, name+" -> "+terminals(name))
		for range r.IntN(3) {
			b.lines = append(b.lines, name+" -> "+terminals(name)+" "+r.Pick(names...))
		}
	}
	b.drawText = func() string {
		return textOf(r, drawLength(r, 1500), alphabet, func() string { return r.Join(hits, 1, 4) })
	}
	b.reference = func(parsed spec.Block) func(string) *expected {
		return func(text string) *expected { return grammarAnswers(parsed.(*spec.Grammar), text) }
	}
	return b
}

// grammarAnswers tries every derivation from every start.
func grammarAnswers(g *spec.Grammar, text string) *expected {
	symbols, offsets := oracle.Symbols(text, g.Bytes)
	// ends[i][start] is where production i can end. One that reads no symbol may wait on another at its start.
	ends := make([][][]int, len(g.Productions))
	for i := range ends {
		ends[i] = make([][]int, len(offsets))
	}
	for start := len(symbols); start >= 0; start-- {
		for range 3 { // only the two hidden nonterminals have empty productions
			for i, p := range g.Productions {
				if spells(p.Terminals, symbols[start:]) {
					ends[i][start] = endsAfter(g, p.Next, start+len(p.Terminals), ends)
				}
			}
		}
	}
	x := exactText{text: text, offsets: offsets, longest: true, paths: make([][][]path, len(ends))}
	for i, p := range g.Productions {
		x.paths[i] = make([][]path, len(offsets))
		for start := 0; start < len(offsets) && token.IsExported(p.Name); start++ {
			for _, end := range ends[i][start] {
				x.paths[i][start] = append(x.paths[i][start], path{offsets[end], []int{offsets[start], offsets[end]}})
			}
		}
	}
	want := x.answers(g.Anchored)
	want.more = []check{startsCheck(&x, g.Anchored)}
	return want
}

func spells(classes []spec.Class, symbols []rune) bool {
	return slices.EqualFunc(classes, symbols[:min(len(classes), len(symbols))], func(c spec.Class, r rune) bool {
		i, isBound := slices.BinarySearch(c, r)
		return isBound || i%2 == 1
	})
}

func endsAfter(g *spec.Grammar, nonterminal string, at int, ends [][][]int) (found []int) {
	if nonterminal == "" {
		return []int{at}
	}
	for i, p := range g.Productions {
		if p.Name == nonterminal {
			found = append(found, ends[i][at]...)
		}
	}
	slices.Sort(found)
	return slices.Compact(found)
}

func startsCheck(x *exactText, anchored bool) check {
	var want answer
	for index, offset := range slices.Backward(x.offsets) {
		for production, byStart := range x.paths {
			if len(byStart[index]) > 0 && (!anchored || index == 0) {
				want = append(want, offset, production)
			}
		}
	}
	return check{"Starts", want, func(a answer, p *gen.Plan) answer {
		for start, production := range p.Value.(*grammar.Matcher).StartsString(x.text) {
			a = append(a, start, production)
		}
		return a
	}}
}
