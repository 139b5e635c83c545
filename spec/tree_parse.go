package spec

import (
	"errors"
	"strconv"

	"github.com/matchgen/matchgen/internal/suggest"
)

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

func (b *treeBuilder) line() bool {
	p := b.p
	switch next := p.peek(); {
	case p.at("type") && next.text != "->" && next.text != "=":
		return b.typeLine()
	case p.at("commutative") && next.kind == tokenName:
		return b.commutativeLine()
	}
	r := Rule{Pos: p.tok.pos}
	if p.atNameBefore("=") {
		r.Label = p.next().text
		p.next()
		p.skipLineEnds()
	}
	if !b.left(&r) || !p.roomFor(len(b.Rules), r.Pos) {
		return false
	}
	// A faulty rule is kept, so that its nonterminal counts as defined.
	r.Template = p.template(1)
	ok := r.Template != nil && b.clauses(&r)
	b.Rules = append(b.Rules, r)
	return ok
}

// left parses the nonterminal and the arrow, which only a selector's rules have.
func (b *treeBuilder) left(r *Rule) bool {
	p := b.p
	if b.Mode != ModeSelect {
		if p.atNameBefore("->") {
			p.errorf(p.tok.pos, `with mode=%s a rule is a template, with no "%s ->" before it`, b.Mode, p.tok.text)
			return false
		}
		return true
	}
	name, ok := p.expectKind(tokenName, `a rule or a "type" line`)
	if ok && (p.at("(") || p.at(":") || p.at(".")) {
		return p.unexpectedHint(`"->"`, "; a rule with no nonterminal needs mode=visit or mode=rewrite")
	}
	r.Left = name.text
	return ok && p.expect("->")
}

func (b *treeBuilder) commutativeLine() bool {
	b.p.next()
	for more := true; more; more = b.p.accept(",") {
		b.p.skipLineEnds()
		name, ok := b.p.qualifiedName("an operator")
		if !ok {
			return false
		}
		b.Commutative = append(b.Commutative, name)
	}
	return true
}

// typeLine parses "type", some nonterminals, and a Go type.
func (b *treeBuilder) typeLine() bool {
	p := b.p
	if b.Mode != ModeSelect {
		p.errorf(p.tok.pos, "with mode=%s there are no nonterminals to give a type", b.Mode)
		return false
	}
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

var clauseWords = []string{"cost", "if", "do"}

// clauses parses what follows a template, in any order. Each clause may start a new line.
func (b *treeBuilder) clauses(r *Rule) bool {
	p := b.p
	seen := map[string]bool{}
	for {
		end, atEnd := p.lexer, p.atLineEnd()
		p.skipLineEnds()
		word, next := p.tok, p.peek().text
		if !p.at("cost") && !p.at("if") && !p.at("do") || atEnd && (next == "->" || next == "=" || next == ":") {
			p.lexer = end
			return atEnd || p.unexpectedHint(`"cost", "if", "do" or the end of the line`,
				suggest.Hint(word.text, clauseWords))
		}
		if seen[word.text] {
			p.errorf(word.pos, "the rule has a second %s", word)
		}
		if seen[word.text] = true; word.text == "cost" && b.Mode != ModeSelect {
			p.errorf(word.pos, "with mode=%s a rule has no cost; the order of the block decides", b.Mode)
		}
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
