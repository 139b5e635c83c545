package find

import (
	"regexp/syntax"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/matchgen/matchgen/spec"
)

// A shape is what find needs to know of a block, mostly about how it behaves at line breaks.
type shape struct {
	anchored bool // each match starts where the last one ended
	inexact  bool // it has a distance, a sequence or a then chain
	spans    bool // an occurrence may hold a line break

	hasRegexp  bool
	asserts    bool // a regexp has an assertion
	textAnchor bool // one of those is \A or \z, as ^ and $ are without (?m)
	endAnchor  bool // one of those is \z or $

	spelling  spelling // of the entries
	upperOnly bool     // it is literals that have, and match, no lower-case letter
}

func shapeOf(block spec.Block) (s shape) {
	switch b := block.(type) {
	case *spec.Pattern:
		s.inexact = b.Distance != spec.NoDistance || b.Delta != spec.Unlimited || b.Gamma != spec.Unlimited ||
			b.Sequence
		s.anchored, s.upperOnly = b.Anchored, b.Case == spec.CaseExact
		for _, e := range b.Entries {
			s.inexact = s.inexact || len(e.Items) > 1
			for _, item := range e.Items {
				s.addItem(item)
			}
		}
		s.spans = s.spans || s.inexact || b.Any != ""
	case *spec.Grammar:
		s.anchored = b.Anchored
		for _, p := range b.Productions {
			s.spans = s.spans || slices.ContainsFunc(p.Terminals, hasLineBreak)
			s.spelling.add(p.Source)
		}
	}
	return s
}

func (s *shape) addItem(item spec.Item) {
	s.spelling.add(item.Text)
	s.upperOnly = s.upperOnly && item.Regexp == nil && strings.ToUpper(item.Text) == item.Text
	if item.Regexp == nil {
		s.spans = s.spans || strings.Contains(item.Text, "\n")
		return
	}
	s.hasRegexp = true
	eachNode(item.Regexp, func(re *syntax.Regexp) {
		switch re.Op {
		case syntax.OpAnyChar:
			s.spans = true
		case syntax.OpLiteral:
			s.spans = s.spans || slices.Contains(re.Rune, '\n')
		case syntax.OpCharClass:
			s.spans = s.spans || hasLineBreak(re.Rune)
		case syntax.OpBeginText:
			s.asserts, s.textAnchor = true, true
		case syntax.OpEndText:
			s.asserts, s.textAnchor, s.endAnchor = true, true, true
		case syntax.OpEndLine:
			s.asserts, s.endAnchor = true, true
		case syntax.OpBeginLine, syntax.OpWordBoundary, syntax.OpNoWordBoundary:
			s.asserts = true
		}
	})
}

// staysInLines reports whether the block finds the same matches in a text that is cut after any line break.
func (s shape) staysInLines() bool { return !s.spans && !s.textAnchor && !s.anchored }

// confineToLines makes the \A and \z of a block's regexps match at the ends of every line, and takes the
// line break out of their classes. That changes no answer for one line by itself, and lets one search
// of many lines find those that match. It is not for inexact blocks, which have no assertions.
func confineToLines(block spec.Block) {
	pattern, ok := block.(*spec.Pattern)
	if !ok {
		return
	}
	for _, e := range pattern.Entries {
		if re := e.Items[0].Regexp; re != nil {
			eachNode(re, confine)
		}
	}
}

func confine(re *syntax.Regexp) {
	switch re.Op {
	case syntax.OpBeginText:
		re.Op = syntax.OpBeginLine
	case syntax.OpEndText:
		re.Op = syntax.OpEndLine
	case syntax.OpAnyChar:
		re.Op = syntax.OpAnyCharNotNL
	case syntax.OpCharClass:
		var kept []rune
		for bounds := range slices.Chunk(re.Rune, 2) {
			if bounds[0] < '\n' {
				kept = append(kept, bounds[0], min(bounds[1], '\n'-1))
			}
			if bounds[1] > '\n' {
				kept = append(kept, max(bounds[0], '\n'+1), bounds[1])
			}
		}
		if len(kept) > 0 {
			re.Rune = kept
		}
	}
}

func eachNode(re *syntax.Regexp, visit func(*syntax.Regexp)) {
	visit(re)
	for _, sub := range re.Sub {
		eachNode(sub, visit)
	}
}

func hasLineBreak(class spec.Class) bool {
	i, isBound := slices.BinarySearch(class, '\n')
	return isBound || i%2 == 1
}

// A spelling says how texts write what is beyond ASCII.
type spelling struct {
	nonASCII   bool
	composed   bool // a letter and its accent are one symbol, as in NFC
	decomposed bool // they are two, as in NFD
}

func (s *spelling) add(text string) {
	if utf8.RuneCountInString(text) < len(text) {
		s.nonASCII = true
		s.composed = s.composed || !norm.NFD.IsNormalString(text)
		s.decomposed = s.decomposed || !norm.NFC.IsNormalString(text)
	}
}
