package spec

import (
	"errors"
	"go/token"
	"strconv"
	"strings"

	"github.com/matchgen/matchgen/internal/suggest"
)

var treeOptions = []string{"node", "op", "kids", "context", "start"}

// A treeBuilder is a tree block and what is yet to be resolved in it.
type treeBuilder struct {
	*Tree
	p     *parser
	start Code          // the nonterminal to list first; empty for that of the first rule
	types []Nonterminal // as the type lines declare them
}

func (p *parser) tree(h Header, o options) Block {
	b := &treeBuilder{Tree: &Tree{Header: h}, p: p}
	b.options(o)
	b.check(p.body(&h, b.line))
	return b.Tree
}

func (b *treeBuilder) options(o options) {
	p := b.p
	code := func(name string) Code { return Code{strings.TrimSpace(o.text(name)), o.valuePos(name)} }
	b.Node, b.Op, b.Context, b.start = code("node"), code("op"), code("context"), code("start")
	kids := code("kids")
	for name := range strings.FieldsFuncSeq(kids.Text, func(r rune) bool { return r == ',' || isBlank(r) }) {
		b.Kids = append(b.Kids, Code{name, kids.Pos})
	}
	for _, name := range []string{"node", "op", "kids"} {
		if !o.has(name) || name == "kids" && o.set[name].value != "" && b.Kids == nil {
			p.errorf(b.Pos, "tree %s needs the option %s, as in (node=*Node, op=Op, kids=Kids)", b.Name, name)
		}
	}
	for _, name := range append([]Code{b.Op}, b.Kids...) {
		if name.Text != "" && !token.IsIdentifier(name.Text) {
			p.errorf(name.Pos, "%s is not the name of a field or a method", quote(name.Text))
		}
	}
	for _, t := range []*Code{&b.Node, &b.Context} {
		if t.Text != "" {
			p.checkGoType(t)
		}
	}
}

func (b *treeBuilder) line() bool {
	p := b.p
	if p.at("type") && p.peek().text != "->" {
		return b.typeLine()
	}
	name, ok := p.expectKind(tokenName, `a rule or a "type" line`)
	if !ok || !p.expect("->") || !p.roomFor(len(b.Rules), name.pos) {
		return false
	}
	// A faulty rule is kept, so that its nonterminal counts as defined.
	r := Rule{Left: name.text, Pos: name.pos}
	r.Template = p.template(1)
	ok = r.Template != nil && b.clauses(&r)
	b.Rules = append(b.Rules, r)
	return ok
}

// typeLine parses "type", some nonterminals, and a Go type.
func (b *treeBuilder) typeLine() bool {
	p := b.p
	p.next()
	var names []lexeme
	for more := true; more; more = p.accept(",") {
		name, ok := p.expectKind(tokenName, "a nonterminal")
		if !ok {
			return false
		}
		names = append(names, name)
	}
	if p.atLineEnd() {
		return p.unexpected("a Go type")
	}
	first := p.tok
	for !p.atLineEnd() {
		if !p.at("{") {
			p.next()
		} else if _, _, ok := p.goFragment(); !ok {
			return false
		}
	}
	t := Code{p.source[first.offset:p.lastEnd], first.pos}
	p.checkGoType(&t)
	for _, name := range names {
		b.types = append(b.types, Nonterminal{name.text, name.pos, t})
	}
	return true
}

// template parses [binding:]Name[(templates)]. It returns nil after an error.
func (p *parser) template(depth int) *Template {
	t := &Template{}
	if p.tok.kind == tokenName && p.peek().text == ":" {
		t.Binding = p.next().text
		p.next()
	}
	name, ok := p.expectKind(tokenName, "an operator or a nonterminal")
	if t.Name, t.Pos = name.text, name.pos; ok && p.accept(".") {
		name, ok = p.expectKind(tokenName, "a constant of package "+t.Name)
		t.Name += "." + name.text
	}
	if !ok || !p.roomForTemplate(depth, t.Pos) {
		return nil
	}
	if !p.accept("(") {
		return t
	}
	for p.skipLineEnds(); !p.accept(")"); p.skipLineEnds() {
		kid := p.template(depth + 1)
		if kid == nil {
			return nil
		}
		t.Kids = append(t.Kids, kid)
		if !p.accept(",") {
			end := p.lexer
			if p.skipLineEnds(); !p.at(")") {
				p.lexer = end
				p.unexpected(`"," or ")"`)
				return nil
			}
		}
	}
	return t
}

// roomForTemplate reports whether one more node of a template is within the limits.
func (p *parser) roomForTemplate(depth int, pos Pos) bool {
	const templateBytes = 256
	if depth > maxNesting {
		p.fatalf(pos, "the template is over the limit of nesting 1,000 deep")
	}
	return p.charge(templateBytes, pos)
}

var clauseWords = []string{"cost", "if", "do"}

// clauses parses what follows a template, in any order. Each clause may start a new line.
func (b *treeBuilder) clauses(r *Rule) bool {
	p := b.p
	seen := map[string]bool{}
	for {
		end, atEnd := p.lexer, p.atLineEnd()
		p.skipLineEnds()
		word := p.tok
		if !p.at("cost") && !p.at("if") && !p.at("do") || atEnd && p.peek().text == "->" {
			p.lexer = end
			return atEnd || p.unexpectedHint(`"cost", "if", "do" or the end of the line`, suggest.Hint(word.text, clauseWords))
		}
		if seen[word.text] {
			p.errorf(word.pos, "the rule has a second %s", word)
		}
		seen[word.text] = true
		p.next()
		var ok bool
		switch {
		case word.text == "if":
			r.Guard, ok = p.fragment(true)
		case word.text == "do":
			r.Action, ok = p.fragment(false)
		case p.at("{"):
			r.Computed, ok = p.fragment(true)
		default:
			r.Cost, ok = p.cost()
		}
		if !ok {
			return false
		}
	}
}

func (p *parser) cost() (int64, bool) {
	pos, negative := p.tok.pos, p.accept("-")
	number, ok := p.expectKind(tokenNumber, "a whole number, or Go code in braces")
	if !ok {
		return 0, false
	}
	if negative {
		number.text = "-" + number.text
	}
	return p.costValue(number.text, pos), true
}

// costValue reads a cost in decimal, or with Go's prefix for another base.
func (p *parser) costValue(text string, pos Pos) int64 {
	cost, err := strconv.ParseInt(text, 10, 64)
	if errors.Is(err, strconv.ErrSyntax) {
		cost, err = strconv.ParseInt(text, 0, 64)
	}
	switch {
	case cost < 0:
		p.errorf(pos, "negative cost %s; a cost is 0 or more", quote(text))
	case errors.Is(err, strconv.ErrRange):
		p.errorf(pos, "the cost %s overflows an int64", quote(text))
	case err != nil:
		p.errorf(pos, "the cost %s is not a whole number", quote(text))
	default:
		return cost
	}
	return 0
}
