package spec

import (
	"errors"
	"fmt"
	"regexp/syntax"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// parseRegexp parses source as the given case and bytes options read it. It returns nil after an error.
func (p *parser) parseRegexp(source string, pos Pos, fold Case, bytes bool) *syntax.Regexp {
	// The parser would find out too, but only after it has made a node of every byte.
	if len(source) > maxItemBytes {
		p.errorf(pos, "the regexp is over the limit of 2 MiB; split it into entries")
		return nil
	}
	if len(source) > maxNesting && groupDepth(source) > maxNesting {
		p.errorf(pos, "%s", describeRegexpError(&syntax.Error{Code: syntax.ErrNestingDepth}))
		return nil
	}
	flags := syntax.Perl
	if fold == CaseUnicode {
		flags |= syntax.FoldCase
	}
	if bytes {
		source = escapeInvalid(source)
	}
	re, err := syntax.Parse(source, flags)
	if err == nil && (bytes || fold == CaseASCII) {
		r := rewriter{bytes: bytes, foldASCII: fold == CaseASCII}
		re, err = syntax.Parse(r.rewrite(source), syntax.Perl)
		if r.splitClass {
			p.warnf(pos, "under bytes a class matches one byte, not a whole non-ASCII character")
		}
	}
	if err != nil {
		p.errorf(pos, "%s", describeRegexpError(err))
		return nil
	}
	if bytes {
		expandFolds(re)
	}
	if !p.charge(footprint(re), pos) {
		return nil
	}
	return re
}

// groupDepth returns how deep the parentheses of a regexp nest.
func groupDepth(source string) (deepest int) {
	for depth := 0; source != ""; {
		n := 1
		switch {
		case strings.HasPrefix(source, `\Q`):
			_, rest, _ := strings.Cut(source, `\E`)
			n = len(source) - len(rest)
		case source[0] == '[' || source[0] == '\\':
			n = atomLength(source)
		case source[0] == '(':
			depth++
		case source[0] == ')':
			depth--
		}
		source, deepest = source[n:], max(deepest, depth)
	}
	return deepest
}

func describeRegexpError(err error) string {
	e, ok := errors.AsType[*syntax.Error](err)
	switch {
	case !ok:
		return err.Error()
	case e.Code == syntax.ErrNestingDepth:
		return "the regexp is over the limit of nesting 1,000 deep"
	case e.Code == syntax.ErrLarge:
		return "the regexp is over the limit of Go's regexp syntax on size"
	case e.Code == syntax.ErrInvalidUTF8:
		return "the regexp is not UTF-8; add the bytes option to search for raw bytes"
	case len(e.Expr) <= 60 && !strings.ContainsFunc(e.Expr, unicode.IsControl):
		return fmt.Sprintf("invalid regexp: %s: `%s`", e.Code, e.Expr)
	}
	return fmt.Sprintf("invalid regexp: %s: %s", e.Code, quote(e.Expr))
}

// expandFolds replaces folded literals, which the parser makes of classes such as [Aa], by classes.
func expandFolds(re *syntax.Regexp) {
	folded := re.Op == syntax.OpLiteral && re.Flags&syntax.FoldCase != 0
	re.Flags &^= syntax.FoldCase
	for _, sub := range re.Sub {
		expandFolds(sub)
	}
	if !folded {
		return
	}
	subs := make([]*syntax.Regexp, len(re.Rune))
	for i := range subs {
		one := &syntax.Regexp{Op: syntax.OpLiteral, Flags: syntax.FoldCase, Rune: re.Rune[i : i+1]}
		subs[i] = &syntax.Regexp{Op: syntax.OpCharClass, Flags: re.Flags, Rune: classOf(one)}
	}
	if len(subs) == 1 {
		*re = *subs[0]
	} else {
		*re = syntax.Regexp{Op: syntax.OpConcat, Flags: re.Flags, Sub: subs}
	}
}

// classOf returns the runes that a regexp of one symbol matches.
func classOf(re *syntax.Regexp) Class {
	switch re.Op {
	case syntax.OpAnyChar:
		return Class{0, unicode.MaxRune}
	case syntax.OpAnyCharNotNL:
		return Class{0, '\n' - 1, '\n' + 1, unicode.MaxRune}
	case syntax.OpCharClass:
		return slices.Clone(re.Rune)
	case syntax.OpLiteral:
		first := re.Rune[0]
		class := Class{first, first}
		for r := unicode.SimpleFold(first); r != first && re.Flags&syntax.FoldCase != 0; r = unicode.SimpleFold(r) {
			class = append(class, r, r)
		}
		slices.Sort(class)
		return class
	}
	return nil
}

// footprint estimates the bytes that a parsed regexp holds.
func footprint(re *syntax.Regexp) int {
	const node = 112
	size := node + utf8.UTFMax*len(re.Rune)
	for _, sub := range re.Sub {
		size += footprint(sub)
	}
	return size
}

func hasAssertion(re *syntax.Regexp) bool {
	switch re.Op {
	case syntax.OpBeginLine, syntax.OpEndLine, syntax.OpBeginText, syntax.OpEndText,
		syntax.OpWordBoundary, syntax.OpNoWordBoundary:
		return true
	}
	return slices.ContainsFunc(re.Sub, hasAssertion)
}

// shortest returns the symbols in the shortest word of re, or a million if that is less.
func shortest(re *syntax.Regexp) int {
	const enough = 1 << 20
	n := 0
	switch re.Op {
	case syntax.OpNoMatch:
		n = enough
	case syntax.OpLiteral:
		n = len(re.Rune)
	case syntax.OpCharClass, syntax.OpAnyChar, syntax.OpAnyCharNotNL:
		n = 1
	case syntax.OpRepeat:
		n = re.Min * shortest(re.Sub[0])
	case syntax.OpConcat, syntax.OpCapture, syntax.OpPlus:
		for _, sub := range re.Sub {
			n = min(n+shortest(sub), enough)
		}
	case syntax.OpAlternate:
		n = enough
		for _, sub := range re.Sub {
			n = min(n, shortest(sub))
		}
	}
	return min(n, enough)
}
