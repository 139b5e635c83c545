package spec

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/matchgen/matchgen/internal/spell"
)

// A patternBuilder checks entries, wherever they were written, as it adds them to a block.
type patternBuilder struct {
	*Pattern
	p            *parser
	options      options
	errorsBefore int
	seen         map[entryKey]int // the first entry with each key
}

// A rawItem is an item that is not yet checked.
type rawItem struct {
	text     string
	isRegexp bool
	pos      Pos
	written  string // its string as a spec has it, if one does
	exact    []Part
}

// An entryKey is the same for entries that are duplicates.
type entryKey struct {
	text      string
	isLiteral bool
}

func (p *parser) newPatternBuilder(h Header, o options) *patternBuilder {
	errorsBefore := p.errors
	return &patternBuilder{p.newPattern(h, o), p, o, errorsBefore, map[entryKey]int{}}
}

// finish returns the block, after the steps that need all of its entries.
func (b *patternBuilder) finish() *Pattern {
	b.checkAnchored()
	if b.p.errors == b.errorsBefore && !b.p.stopped && len(b.Entries) > 0 {
		if b.warnOfIdleOptions(); b.BothStrands {
			b.addComplements()
		}
	}
	return b.Pattern
}

func (b *patternBuilder) add(label string, pos Pos, raw ...rawItem) {
	if !b.p.roomFor(len(b.Entries), pos) {
		return
	}
	if label != "" {
		b.p.declare(b.Name+spell.Title(label), pos)
	}
	e := Entry{Label: label, Pos: pos, Items: make([]Item, len(raw))}
	errorsBefore := b.p.errors
	if b.Best && len(raw) > 1 {
		b.p.errorf(pos, `"then" and prefer=best clash: with gaps, a longer occurrence is no better`)
	}
	for i, item := range raw {
		if b.BothStrands {
			b.checkNucleotides(item)
		}
		if item.isRegexp {
			e.Items[i] = b.regexp(item, len(raw) > 1)
		} else {
			e.Items[i] = b.literal(item)
		}
	}
	if b.p.errors > errorsBefore {
		return
	}
	key := b.key(e)
	if first, ok := b.seen[key]; ok {
		b.p.warnf(pos, "duplicate of the entry at %s", b.Entries[first].Pos)
	} else {
		b.seen[key] = len(b.Entries)
	}
	b.Entries = append(b.Entries, e)
}

func (b *patternBuilder) literal(item rawItem) Item {
	switch length := b.symbols(item.text); {
	case length == 0:
		b.p.errorf(item.pos, "empty literal")
	case len(item.text) > maxItemBytes:
		b.p.errorf(item.pos, "the literal is over the limit of 2 MiB")
	case !b.Bytes && !utf8.ValidString(item.text):
		b.p.errorf(item.pos, "the literal %s is not UTF-8; add the bytes option to search for raw bytes",
			quote(item.text))
	case length < b.Subpattern:
		b.p.warnf(item.pos, "%s is shorter than subpattern=%d, so it never matches", quote(item.text), b.Subpattern)
	default:
		b.checkK(item, length)
	}
	if b.IUPAC && !b.BothStrands {
		for _, r := range item.text {
			if r <= unicode.MaxASCII && unicode.IsLetter(r) && string(r) != b.Any &&
				!strings.ContainsRune(nucleotideCodes, unicode.ToUpper(r)) {
				b.p.errorf(item.pos, "%q in %s is not an IUPAC nucleotide code", r, quote(item.text))
				break
			}
		}
	}
	if !b.Bytes && len(item.text) > 2 && strings.HasPrefix(item.written, `"\b`) && strings.HasSuffix(item.text, "\b") {
		b.p.warnf(item.pos, `in a literal \b is a backspace; for whole words, use the word option`)
	}
	return Item{Text: item.text, Exact: item.exact}
}

func (b *patternBuilder) regexp(item rawItem, chained bool) Item {
	if item.written != "" {
		b.p.checkEscapes(item.written, item.pos)
	} else if strings.Contains(item.text, "\b") {
		b.p.warnf(item.pos, "%s", backspaceWarning)
	}
	re := b.p.parseRegexp(item.text, item.pos, b.Case, b.Bytes)
	if re == nil {
		return Item{}
	}
	switch feature, length := b.inexactFeature(chained), shortest(re); {
	case feature == "":
	case hasAssertion(re):
		b.p.errorf(item.pos, `a regexp with an assertion (^, $, \A, \z, \b or \B) cannot be used with %s`, feature)
	case length == 0:
		b.p.errorf(item.pos, "a regexp that matches the empty string cannot be used with %s", feature)
	default:
		b.checkK(item, length)
	}
	return Item{Text: item.text, Regexp: re}
}

// inexactFeature names what, if anything, makes an occurrence differ from a word of its entry.
func (b *patternBuilder) inexactFeature(chained bool) string {
	switch {
	case b.Distance != NoDistance || b.Delta != Unlimited || b.Gamma != Unlimited:
		return "a distance"
	case b.Subpattern > 0:
		return "subpattern"
	case b.Sequence:
		return "sequence"
	case b.Best:
		return "prefer=best"
	case chained:
		return `"then"`
	}
	return ""
}

func (b *patternBuilder) checkK(item rawItem, shortest int) {
	if b.Distance != NoDistance && b.Subpattern == 0 && b.K >= shortest && !b.options.has("rate") {
		b.p.errorf(item.pos, "k=%d must be less than the length of the shortest word, and that of %s is %d; "+
			"rate=0.2 would give short entries fewer edits", b.K, quote(item.text), shortest)
	}
}

func (b *patternBuilder) key(e Entry) entryKey {
	if len(e.Items) == 1 && e.Items[0].Exact == nil {
		return b.itemKey(e.Items[0])
	}
	var chain strings.Builder
	for _, item := range e.Items {
		key := b.itemKey(item)
		fmt.Fprintf(&chain, "\xff%t%q%v", key.isLiteral, key.text, item.Exact)
	}
	return entryKey{text: chain.String()}
}

func (b *patternBuilder) itemKey(item Item) entryKey {
	if item.Regexp != nil {
		return entryKey{text: item.Text}
	}
	if b.Case == CaseExact || strings.ToLower(b.Any) != strings.ToUpper(b.Any) {
		return entryKey{item.Text, true}
	}
	if b.Case == CaseUnicode {
		return entryKey{strings.Map(leastFold, item.Text), true}
	}
	folded := []byte(item.Text)
	for i, c := range folded {
		if 'a' <= c && c <= 'z' {
			folded[i] -= 'a' - 'A'
		}
	}
	return entryKey{string(folded), true}
}

// leastFold returns the smallest rune that folds together with r.
func leastFold(r rune) rune {
	least := r
	for c := unicode.SimpleFold(r); c != r; c = unicode.SimpleFold(c) {
		least = min(least, c)
	}
	return least
}
