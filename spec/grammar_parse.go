package spec

import (
	"go/token"
	"regexp/syntax"
	"slices"
	"unicode/utf8"

	"github.com/matchgen/matchgen/internal/suggest"
)

// A grammarBuilder is a grammar and where its productions name their nonterminals.
type grammarBuilder struct {
	*Grammar
	p       *parser
	nextPos []Pos // of each production's Next
	folds   bool  // the case option changes a terminal
}

var grammarOptions = []string{"anchored", "bytes", "case"}

func (p *parser) grammar(h Header, o options) Block {
	cases := []string{CaseASCII: "ascii", CaseUnicode: "unicode"}
	b := &grammarBuilder{p: p, Grammar: &Grammar{
		Header: h, Anchored: o.flag("anchored"), Bytes: o.flag("bytes"),
		Case: Case(slices.Index(cases, o.choice("case", cases[1:]...))),
	}}
	if b.Bytes && b.Case == CaseUnicode {
		p.errorf(o.pos("case"),
			"options case=unicode and bytes clash: only ASCII letters fold in bytes, so use case=ascii")
	}
	if parsed := p.body(&h, b.line); !p.stopped {
		b.check(parsed)
		if parsed && b.Case != CaseExact && !b.folds {
			p.warnf(o.pos("case"), "case=%s has no effect: no production has a letter that it would fold",
				cases[b.Case])
		}
	}
	return b.Grammar
}

// line parses Name -> alternatives. A line break may stand on either side of a bar.
func (b *grammarBuilder) line() bool {
	p := b.p
	name, ok := p.expectKind(tokenName, "a nonterminal")
	if !ok || !p.expect("->") {
		return false
	}
	for p.roomFor(len(b.Productions), p.tok.pos) && b.production(name.text) {
		lineEnd := p.lexer
		if p.skipLineEnds(); !p.accept("|") {
			p.lexer = lineEnd
			return true
		}
		p.skipLineEnds()
	}
	return false
}

// production adds one alternative, even a faulty one, so that its nonterminal counts as defined.
func (b *grammarBuilder) production(name string) (ok bool) {
	p := b.p
	first := p.tok
	production, nextPos := Production{Name: name, Pos: first.pos}, Pos{}
	for ok = true; ok && !p.atLineEnd() && !p.at("|"); {
		isTerminal := p.tok.kind == tokenString || p.at("[") || p.at(`\`) || p.at(".")
		switch {
		case !isTerminal && p.tok.kind != tokenName:
			ok = p.unexpected("a string, a class or a nonterminal")
		case production.Next != "":
			p.errorf(nextPos, "the production is not right-linear: nothing may follow the nonterminal %s",
				production.Next)
			ok = false
		case isTerminal:
			production.Terminals, ok = b.terminals(production.Terminals)
		default:
			nextPos = p.tok.pos
			production.Next = p.next().text
		}
	}
	if p.tok.offset > first.offset {
		production.Source = p.source[first.offset:p.lastEnd]
	} else if ok {
		ok = p.unexpectedHint("a production", `; write "" for an empty one`)
	}
	b.Productions, b.nextPos = append(b.Productions, production), append(b.nextPos, nextPos)
	return ok
}

// terminals appends the classes of the string or class that is next.
func (b *grammarBuilder) terminals(classes []Class) ([]Class, bool) {
	const classBytes = 32
	p, pos := b.p, b.p.tok.pos
	if p.tok.kind == tokenString {
		text := p.next().value
		if !b.Bytes && !utf8.ValidString(text) {
			p.errorf(pos, "the string %s is not UTF-8; add the bytes option to search for raw bytes", quote(text))
			return classes, false
		}
		if !p.charge(classBytes*min(len(text), maxParsedBytes/classBytes+1), pos) {
			return classes, false
		}
		b.folds = b.folds || b.Case.changes(Item{Text: text})
		for text != "" {
			r, size := rune(text[0]), 1
			if !b.Bytes {
				r, size = utf8.DecodeRuneInString(text)
			}
			classes, text = append(classes, b.fold(r)), text[size:]
		}
		return classes, true
	}
	n := 1
	if !p.at(".") {
		n = atomLength(p.rest())
		n = lineLength(p.rest()[:n])
	}
	source := p.take(n)
	re := p.parseRegexp(source, pos, b.Case, b.Bytes)
	if re == nil {
		return classes, false
	}
	b.folds = b.folds || b.Case.changes(Item{Text: source, Regexp: re})
	class := classOf(re)
	if b.Bytes {
		class = class.bytes()
	}
	if len(class) == 0 {
		p.errorf(pos, "%s matches no symbol", quote(source))
	}
	return append(classes, class), len(class) > 0
}

// fold returns the symbols that one of a string matches.
func (b *grammarBuilder) fold(r rune) Class {
	switch upper := r &^ 0x20; {
	case b.Case == CaseUnicode:
		return classOf(&syntax.Regexp{Op: syntax.OpLiteral, Rune: []rune{r}, Flags: syntax.FoldCase})
	case b.Case == CaseASCII && 'A' <= upper && upper <= 'Z':
		return Class{upper, upper, upper | 0x20, upper | 0x20}
	}
	return Class{r, r}
}

// bytes returns the part of a class that stands for bytes.
func (c Class) bytes() (part Class) {
	for ; len(c) > 0 && c[0] <= 0xFF; c = c[2:] {
		part = append(part, c[0], min(c[1], 0xFF))
	}
	return part
}

// check looks at the grammar as a whole. Unless it parsed, only what no lost text explains is reported.
func (b *grammarBuilder) check(parsed bool) {
	p := b.p
	defined := map[string]Pos{}
	var names, reported []string
	for _, production := range b.Productions {
		if _, ok := defined[production.Name]; !ok {
			defined[production.Name], names = production.Pos, append(names, production.Name)
			if token.IsExported(production.Name) {
				reported = append(reported, production.Name)
			}
		}
	}
	var ending []string
	uses, usedBy := map[string][]string{}, map[string][]string{}
	for i, production := range b.Productions {
		name, next := production.Name, production.Next
		if _, ok := defined[next]; ok {
			uses[name], usedBy[next] = append(uses[name], next), append(usedBy[next], name)
			continue
		}
		ending = append(ending, name)
		if next != "" && !p.stopped {
			p.errorf(b.nextPos[i], "undefined nonterminal %s%s",
				next, suggest.Hint(next, names[:min(len(names), maxSuggestions)]))
		}
	}
	if !parsed {
		return
	}
	if len(names) == 0 {
		p.errorf(b.Pos, "grammar %s has no productions", b.Name)
	} else if len(reported) == 0 {
		p.errorf(b.Pos, "grammar %s reports nothing: only a nonterminal that starts with a capital letter is reported",
			b.Name)
	}
	fruitful, reachable := closure(ending, usedBy), closure(reported, uses)
	for _, name := range names {
		if !fruitful[name] {
			p.errorf(defined[name], "nonterminal %s is barren: it derives no text, because no derivation from it ends",
				name)
		} else if !reachable[name] && len(reported) > 0 {
			p.warnf(defined[name], "nonterminal %s is unreachable from any capitalised one", name)
		}
	}
}

// maxSuggestions bounds the names that each misspelt one is compared with.
const maxSuggestions = 5000

// closure returns the names that edges lead to from start, and those of start.
func closure(start []string, edges map[string][]string) map[string]bool {
	reached := map[string]bool{}
	for queue := append([]string(nil), start...); len(queue) > 0; queue = queue[1:] {
		if name := queue[0]; !reached[name] {
			reached[name] = true
			queue = append(queue, edges[name]...)
		}
	}
	return reached
}
