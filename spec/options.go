package spec

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/matchgen/matchgen/internal/suggest"
)

// options are the known options that a block sets. Its methods report a value of the wrong form.
type options struct {
	p   *parser
	set map[string]option
}

type option struct {
	value         string
	hasValue      bool
	pos, valuePos Pos
}

// options parses a list in parentheses, if one is next.
func (p *parser) options(known []string) (o options, ok bool) {
	o = options{p, map[string]option{}}
	if !p.accept("(") {
		return o, true
	}
	for p.skipLineEnds(); !p.accept(")"); p.skipLineEnds() {
		if p.stopped || !o.parseOne(known) {
			return o, false
		}
		if p.skipLineEnds(); !p.at(")") && !p.accept(",") {
			return o, p.unexpected(`"," or ")"`)
		}
	}
	return o, true
}

func (o options) parseOne(known []string) bool {
	p := o.p
	name, ok := p.expectKind(tokenName, "an option")
	if !ok {
		return false
	}
	opt := option{pos: name.pos, valuePos: name.pos}
	if opt.hasValue = p.accept("="); opt.hasValue {
		opt.valuePos = p.tok.pos
		switch n := bareLength(p.rest()); {
		case p.tok.kind == tokenString:
			opt.value = p.next().value
		case n == 0 || p.tok.kind == tokenInvalid:
			return p.unexpected("a value for " + name.text)
		default:
			opt.value = p.take(n)
		}
	}
	switch {
	case !slices.Contains(known, name.text):
		hint := suggest.Hint(name.text, known)
		if hint == "" {
			hint = "; this block takes " + strings.Join(slices.Sorted(slices.Values(known)), ", ")
		}
		p.errorf(name.pos, "unknown option %s%s", name, hint)
	case o.has(name.text):
		p.errorf(name.pos, "option %s is set twice", name.text)
	default:
		o.set[name.text] = opt
	}
	return true
}

// bareLength measures a value with no quotes, such as aho-corasick or *ast.Node[K, V].
func bareLength(text string) int {
	depth := 0
	for i, r := range text {
		switch {
		case r == '\n' || depth == 0 && (unicode.IsSpace(r) || strings.ContainsRune(",;)]}", r)):
			return i
		case r == '(' || r == '[' || r == '{':
			depth++
		case r == ')' || r == ']' || r == '}':
			depth--
		}
	}
	return len(text)
}

func (o options) has(name string) bool {
	_, ok := o.set[name]
	return ok
}

func (o options) pos(name string) Pos      { return o.set[name].pos }
func (o options) valuePos(name string) Pos { return o.set[name].valuePos }

// flag reports whether an option that takes no value is set.
func (o options) flag(name string) bool {
	if o.set[name].hasValue {
		o.p.errorf(o.valuePos(name), "option %s takes no value", name)
	}
	return o.has(name)
}

// text returns an option's value, or "" if it is not set.
func (o options) text(name string) string {
	if o.has(name) && o.set[name].value == "" {
		o.p.errorf(o.valuePos(name), "option %s needs a value", name)
	}
	return o.set[name].value
}

// choice returns an option's value, which must be one of the given ones, or else "".
func (o options) choice(name string, values ...string) string {
	value := o.set[name].value
	if !o.has(name) || slices.Contains(values, value) {
		return value
	}
	list := strings.Replace(strings.Join(values, " or "), " or ", ", ", max(0, len(values)-2))
	if value == "" {
		o.p.errorf(o.valuePos(name), "option %s needs a value: %s", name, list)
	} else {
		o.p.errorf(o.valuePos(name), "%s is %s, not %s%s", name, list, quote(value), suggest.Hint(value, values))
	}
	return ""
}

// number returns an option's value, or unset. It is small enough for an int on every machine.
func (o options) number(name string, least, unset int) int {
	value := o.text(name)
	if value == "" {
		return unset
	}
	n, err := strconv.ParseInt(strings.ReplaceAll(value, "_", ""), 10, 64)
	switch {
	case n < int64(least) || err != nil && n != math.MaxInt64:
		o.p.errorf(o.valuePos(name), "%s is a whole number of at least %d, not %s", name, least, quote(value))
		return unset
	case n > maxNumber:
		return maxNumber
	}
	return int(n)
}

// maxNumber stands for any larger bound. It is past every limit, and leaves room for sums.
const maxNumber = 1 << 30

// needs reports an option that is set without its partner.
func (o options) needs(name string, present bool, partner string) {
	if o.has(name) && !present {
		o.p.errorf(o.pos(name), "option %s needs %s", name, partner)
	}
}
