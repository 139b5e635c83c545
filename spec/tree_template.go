package spec

import "strings"

// template parses [Field=][binding:] and then a list in brackets, "_...", or a head with its children.
// It returns nil after an error.
func (p *parser) template(depth int) *Template {
	t := &Template{}
	if depth > 1 && p.atNameBefore("=") {
		t.Field = Code{p.tok.text, p.tok.pos}
		p.next()
		p.next()
	}
	if p.atNameBefore(":") {
		t.Binding = p.next().text
		p.next()
	}
	if t.Pos = p.tok.pos; !p.roomForTemplate(depth, t.Pos) {
		return nil
	}
	ok := true
	switch {
	case p.accept("["):
		t.Kind, ok = TemplateList, p.templates(t, depth, "]")
	case strings.HasPrefix(p.rest(), "_..."):
		t.Kind, t.Name = TemplateRest, p.take(len("_..."))
	case strings.HasPrefix(p.rest(), "..."):
		ok = p.unexpectedHint("a template", `; further children are written "_..."`)
	default:
		ok = p.head(t) && (!p.accept("(") || p.templates(t, depth, ")"))
	}
	if !ok {
		return nil
	}
	return t
}

func (p *parser) atNameBefore(symbol string) bool {
	return p.tok.kind == tokenName && p.peek().text == symbol
}

// head parses a name, or (A|B).
func (p *parser) head(t *Template) bool {
	want, several := "an operator or a nonterminal", p.accept("(")
	if several {
		want = "an operator"
		p.skipLineEnds()
	}
	first, ok := p.qualifiedName(want)
	t.Name, t.Pos = first.Text, first.Pos
	for ok && several && !p.accept(")") {
		if !p.accept("|") {
			return p.unexpected(`"|" or ")"`)
		}
		p.skipLineEnds()
		var other Code
		other, ok = p.qualifiedName(want)
		t.Or, ok = append(t.Or, other), ok && p.roomForTemplate(1, other.Pos)
	}
	if ok && p.at("|") {
		p.errorf(p.tok.pos, "alternatives stand in parentheses, as in (A|B)(x, y)")
		return false
	}
	return ok
}

// qualifiedName parses Name or pkg.Name.
func (p *parser) qualifiedName(want string) (Code, bool) {
	if p.at("*") {
		return Code{}, p.unexpectedHint(want, "; a type is written without its *")
	}
	name, ok := p.expectKind(tokenName, want)
	code := Code{name.text, name.pos}
	if ok && strings.HasPrefix(p.rest(), "...") {
		p.errorf(p.tok.pos, `only "_" can stand before "..."`)
		return code, false
	}
	if ok && p.accept(".") {
		name, ok = p.expectKind(tokenName, "a constant of package "+code.Text)
		code.Text += "." + name.text
	}
	return code, ok
}

// templates parses the children of t, and the bracket that closes them.
func (p *parser) templates(t *Template, depth int, closing string) bool {
	for p.skipLineEnds(); !p.accept(closing); p.skipLineEnds() {
		kid := p.template(depth + 1)
		if kid == nil {
			return false
		}
		t.Kids = append(t.Kids, kid)
		if !p.accept(",") {
			end := p.lexer
			if p.skipLineEnds(); !p.at(closing) {
				p.lexer = end
				return p.unexpected(`"," or "` + closing + `"`)
			}
		}
	}
	return true
}

// roomForTemplate reports whether one more node of a template is within the limits.
func (p *parser) roomForTemplate(depth int, pos Pos) bool {
	const templateBytes = 256
	if depth > maxNesting {
		p.fatalf(pos, "the template is over the limit of nesting 1,000 deep")
	}
	return p.charge(templateBytes, pos)
}
