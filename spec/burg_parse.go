package spec

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// A burgParser reads the input of iburg and lburg. It has its own scanner, since the C parts of
// that input are not made of a spec's tokens.
type burgParser struct {
	treeBuilder
	rest     string
	pos      Pos // of rest
	terms    map[string]Pos
	termList []Term
	extras   []BurgExtra
}

func (b *burgParser) take(n int) string {
	text := b.rest[:n]
	b.rest, b.pos = b.rest[n:], b.pos.after(text)
	return text
}

// skip moves past space, comments and %{ %} sections.
func (b *burgParser) skip() {
	for {
		b.take(len(b.rest) - len(strings.TrimLeft(b.rest, " \t\n\f\v\uFEFF")))
		switch {
		case strings.HasPrefix(b.rest, "//"):
			b.take(lineLength(b.rest))
		case strings.HasPrefix(b.rest, "/*"):
			b.skipSection("*/", strings.Index(b.rest[2:], "*/"))
		case strings.HasPrefix(b.rest, "%{"):
			b.skipSection("%}", sectionEnd(b.rest[2:]))
		default:
			return
		}
	}
}

// skipSection moves past an opener, so many bytes, and a closer. A length of -1 means there is no closer.
func (b *burgParser) skipSection(closer string, length int) {
	if length < 0 {
		b.p.fatalf(b.pos, "%q has no closing %q", b.rest[:2], closer)
		b.take(len(b.rest))
		return
	}
	b.take(2 + length + len(closer))
}

// sectionEnd finds the first %} that starts or ends a line, and so is not inside a C string.
func sectionEnd(text string) int {
	offset := 0
	for line := range strings.Lines(text) {
		if trimmed := strings.TrimSpace(line); strings.HasPrefix(trimmed, "%}") {
			return offset + strings.Index(line, "%}")
		} else if strings.HasSuffix(trimmed, "%}") {
			return offset + strings.LastIndex(line, "%}")
		}
		offset += len(line)
	}
	return -1
}

func (b *burgParser) accept(symbol string) bool {
	if b.skip(); !strings.HasPrefix(b.rest, symbol) {
		return false
	}
	b.take(len(symbol))
	return true
}

func (b *burgParser) expect(symbol string) bool {
	return b.accept(symbol) || b.unexpected(quote(symbol))
}

func (b *burgParser) unexpected(want string) bool {
	found := "the end of the file"
	if _, size := utf8.DecodeRuneInString(b.rest); size > 0 {
		found = quote(b.rest[:size+cNameLength(b.rest[size:])])
	}
	b.p.errorf(b.pos, "expected %s, found %s", want, found)
	return false
}

func cNameLength(text string) int {
	return len(text) - len(strings.TrimLeftFunc(text, func(r rune) bool { return r < utf8.RuneSelf && isNameRune(r) }))
}

func (b *burgParser) atName() bool {
	b.skip()
	return cNameLength(b.rest) > 0 && b.rest[0] > '9'
}

func (b *burgParser) name(want string) (Code, bool) {
	if !b.atName() {
		return Code{}, b.unexpected(want)
	}
	pos := b.pos
	return Code{b.take(cNameLength(b.rest)), pos}, true
}

func (b *burgParser) number(want string) (int, bool) {
	b.skip()
	text := b.rest[:cNameLength(b.rest)]
	n, err := strconv.ParseInt(text, 10, 32)
	if err != nil {
		if n, err = strconv.ParseInt(text, 0, 32); err != nil {
			return 0, b.unexpected(want)
		}
	}
	b.take(len(text))
	return int(n), true
}

// skipLine recovers from an error in something that started on the given line. An error at the
// start of a later line means that the thing was cut short, and that line is left to be read.
func (b *burgParser) skipLine(started int) {
	if b.pos.Line == started || b.pos.Col > 1 {
		b.take(lineLength(b.rest))
	}
}

// declarations reads up to the first %%, and reports whether there was one.
func (b *burgParser) declarations() bool {
	for !b.accept("%%") {
		line, ok := b.pos.Line, false
		switch {
		case b.p.stopped:
			return false
		case b.accept("%start"):
			b.start, ok = b.name("the start nonterminal")
		case b.accept("%term"):
			for ok = true; ok && b.atName(); b.accept(",") {
				ok = b.term()
			}
		case b.accept("%gram"): // burg's request to print the grammar
			ok = true
		default:
			return b.unexpected(`"%start", "%term", "%{" or the "%%" before the rules`)
		}
		if !ok {
			b.skipLine(line)
		}
	}
	return true
}

func (b *burgParser) term() bool {
	name, _ := b.name("a terminal")
	if !b.expect("=") {
		return false
	}
	number, ok := b.number("the terminal's number")
	if first, twice := b.terms[name.Text]; twice {
		b.p.errorf(name.Pos, "terminal %s is already declared at line %d", name.Text, first.Line)
	} else if b.p.roomFor(len(b.termList), name.Pos) {
		b.terms[name.Text], b.termList = name.Pos, append(b.termList, Term{name.Text, number})
	}
	return ok && !b.p.stopped
}

// rules reads up to the second %% or the end of the file.
func (b *burgParser) rules() {
	for !b.accept("%%") && b.rest != "" && b.p.roomFor(len(b.Rules), b.pos) {
		if line := b.pos.Line; !b.rule() {
			b.skipLine(line)
		}
	}
}

func (b *burgParser) rule() bool {
	left, ok := b.name("a nonterminal")
	if !ok || !b.expect(":") {
		return false
	}
	r, extra := Rule{Left: left.Text, Pos: left.Pos, Template: b.template(1)}, BurgExtra{Number: -1}
	switch {
	case r.Template == nil:
		return false
	case b.accept("="):
		ok = b.iburgTail(&r, &extra)
	case strings.HasPrefix(b.rest, `"`):
		ok = b.lburgTail(&r, &extra)
	default:
		return b.unexpected(`"=" and a rule number, or a template in quotes`)
	}
	b.Rules, b.extras = append(b.Rules, r), append(b.extras, extra)
	return ok
}

func (b *burgParser) template(depth int) *Template {
	name, ok := b.name("a terminal or a nonterminal")
	if !ok || !b.p.roomForTemplate(depth, name.Pos) {
		return nil
	}
	t := &Template{Name: name.Text, Pos: name.Pos}
	if !b.accept("(") {
		return t
	}
	for more := true; more; more = b.accept(",") {
		kid := b.template(depth + 1)
		if kid == nil {
			return nil
		}
		t.Kids = append(t.Kids, kid)
	}
	if !b.expect(")") {
		return nil
	}
	return t
}

// iburgTail reads what follows the equals sign: number [(cost)] ;
func (b *burgParser) iburgTail(r *Rule, extra *BurgExtra) (ok bool) {
	if extra.Number, ok = b.number("the rule's number"); !ok {
		return false
	}
	if b.accept("(") {
		pos, n := b.pos, 0
		for depth := 1; ; n++ {
			if n == len(b.rest) || b.rest[n] == ';' {
				b.take(n)
				return b.unexpected(`")"`)
			} else if b.rest[n] == '(' {
				depth++
			} else if b.rest[n] == ')' {
				if depth--; depth == 0 {
					break
				}
			}
		}
		cost := b.take(n + 1)[:n]
		// Burg allows a list of costs, and minimises the first.
		if strings.Trim(cost, "0123456789, \t\n") == "" {
			cost, _, _ = strings.Cut(cost, ",")
		}
		b.cost(r, extra, cost, pos)
	}
	return b.expect(";")
}

// lburgTail reads a template, and a cost that runs to the end of the line.
func (b *burgParser) lburgTail(r *Rule, extra *BurgExtra) bool {
	pos := b.pos
	value, n := cString(b.rest)
	if b.take(n); value == nil {
		b.p.errorf(pos, "the template is not closed")
		return false
	}
	extra.HasTemplate, extra.Template = true, string(value)
	b.take(len(b.rest) - len(strings.TrimLeft(b.rest, " \t")))
	pos, line := b.pos, b.rest[:lineLength(b.rest)]
	if open := strings.LastIndex(line, "/*"); open >= 0 && !strings.Contains(line[open:], "*/") {
		line = line[:open]
	}
	b.cost(r, extra, b.take(len(line)), pos)
	return true
}

func (b *burgParser) cost(r *Rule, extra *BurgExtra, text string, pos Pos) {
	bare, _, _ := strings.Cut(text, "//")
	if before, comment, ok := strings.Cut(bare, "/*"); ok {
		_, after, _ := strings.Cut(comment, "*/")
		bare = before + after
	}
	bare = strings.TrimSpace(bare)
	switch digits := strings.TrimPrefix(bare, "-"); {
	case bare == "":
	case digits != "" && strings.Trim(digits, "0123456789") == "":
		r.Cost = b.p.costValue(bare, pos)
	default:
		extra.CCost = strings.Join(strings.Fields(text), " ")
		// Each of these needs work by hand, so they are not capped as other warnings are.
		b.p.diagnostics.Warnf(pos, "the cost %s is C, and is kept only as a comment; until you write it as cost { } or if { }, the rule is free and always applies", quote(extra.CCost))
	}
}

// cString decodes the C string at the start of text, and measures it. The value is nil if it is not closed on its line.
func cString(text string) (value []byte, n int) {
	value = []byte{}
	for n = 1; n < len(text) && text[n] != '\n'; {
		c := text[n]
		if n++; c == '"' {
			return value, n
		} else if c != '\\' || n == len(text) {
			value = append(value, c)
			continue
		}
		digits, base, start, most := "01234567", 8, n, 3
		if text[n] == 'x' {
			digits, base, start, most = "0123456789abcdefABCDEF", 16, n+1, 2
		}
		window := text[start:min(start+most, len(text))]
		number := window[:len(window)-len(strings.TrimLeft(window, digits))]
		if code, err := strconv.ParseUint(number, base, 8); err == nil {
			value, n = append(value, byte(code)), start+len(number)
			continue
		}
		if i := strings.IndexByte("abfnrtv", text[n]); i >= 0 {
			value = append(value, "\a\b\f\n\r\t\v"[i])
		} else if text[n] != '\n' {
			value = append(value, text[n])
		}
		n++
	}
	return nil, n
}
