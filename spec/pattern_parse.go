package spec

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/matchgen/matchgen/internal/suggest"
	"github.com/matchgen/matchgen/internal/textfile"
)

func (p *parser) pattern(h Header, o options) Block {
	b := p.newPatternBuilder(h, o)
	errorsBefore := p.errors
	if p.body(&h, b.line) && p.errors == errorsBefore && len(b.Entries) == 0 {
		p.errorf(h.Pos, "pattern %s has no entries", h.Name)
	}
	return b.finish()
}

// line parses an entry or a file line.
func (b *patternBuilder) line() bool {
	p := b.p
	pos, label := p.tok.pos, ""
	if p.tok.kind == tokenName && p.peek().text == "=" {
		label = p.next().text
		p.next()
	}
	if p.accept("file") {
		if label != "" {
			p.errorf(pos, "a file holds many entries, so it cannot have a label")
		}
		isRegexp := p.accept("regexp")
		name, ok := p.expectKind(tokenString, "a file name in quotes")
		if ok {
			b.list(name, isRegexp)
		}
		return ok
	}
	var items []rawItem
	for more := true; more && !p.stopped; more = p.accept("then") {
		if len(items) > 0 {
			p.skipLineEnds()
		}
		item, ok := b.item()
		if !ok {
			return false
		}
		if items = append(items, item); len(items) > maxNesting {
			p.fatalf(item.pos, `the chain is over the limit of 1,000 items joined by "then"`)
		}
	}
	b.add(label, pos, items...)
	switch {
	case p.atLineEnd():
		return true
	case p.at(",") || p.tok.kind == tokenString:
		return p.unexpectedHint("the end of the line", `; a line break or ";" separates entries`)
	}
	return p.unexpectedHint("the end of the line", suggest.Hint(p.tok.text, []string{"then", "exact"}))
}

// item parses a regexp, or a literal with its parts. Two parts that take edits are never neighbours.
func (b *patternBuilder) item() (item rawItem, ok bool) {
	p := b.p
	item.isRegexp = p.accept("regexp")
	var text strings.Builder
	for symbols := 0; ; {
		pos, exact := p.tok.pos, !item.isRegexp && p.accept("exact")
		if p.tok.kind != tokenString {
			return item, p.unexpectedHint("a string", suggest.Hint(p.tok.text, []string{"regexp", "file", "exact"}))
		}
		part := p.next()
		if item.written == "" {
			item.pos, item.written = part.pos, part.text
		}
		text.WriteString(part.value)
		from := symbols
		if symbols += b.symbols(part.value); exact && b.allowsExact(pos, part) {
			item.exact = append(item.exact, Part{from, symbols})
		}
		if item.isRegexp && p.at("exact") {
			p.errorf(p.tok.pos, "only a literal has exact parts")
			return item, false
		}
		if !p.at("exact") && !(exact && p.tok.kind == tokenString) {
			item.text = text.String()
			return item, true
		}
	}
}

// allowsExact reports whether an exact part means anything in this block, and else says why not.
func (b *patternBuilder) allowsExact(pos Pos, part lexeme) bool {
	switch {
	case part.value == "":
		b.p.errorf(part.pos, "empty exact part")
	case b.Subpattern > 0:
		b.p.errorf(pos, "exact and subpattern clash: a factor could leave the exact part out")
	case b.K == 0 && b.Delta <= 0 && b.Gamma <= 0:
		b.p.warnf(pos, "exact has no effect: the block allows no differences")
	default:
		return true
	}
	return false
}

// list adds an entry for each line of a file that is not blank.
func (b *patternBuilder) list(name lexeme, isRegexp bool) {
	path, data, ok := b.p.readBeside(name.value, name.pos)
	if !ok {
		return
	}
	text := textfile.Decode(data)
	if !b.Bytes && !b.p.checkEncoding(path, text) {
		return
	}
	isSpace := func(r rune) bool { return r == '\n' || isBlank(r) }
	if b.Bytes {
		isSpace = func(r rune) bool { return r <= unicode.MaxASCII && unicode.IsSpace(r) }
	}
	lines := func(yield func(item rawItem, trimmed bool) bool) {
		number := 0
		for line := range strings.Lines(text) {
			number++
			rest := strings.TrimLeftFunc(line, isSpace)
			pos := Pos{path, number, 1 + len(line) - len(rest)}
			item := rawItem{text: strings.TrimRightFunc(rest, isSpace), isRegexp: isRegexp, pos: pos}
			if rest != "" && !yield(item, item.text != strings.Trim(line, "\r\n\uFEFF")) {
				return
			}
		}
	}
	// Counting first refuses a list that is too long before it takes any memory.
	count := 0
	for item := range lines {
		if !b.p.roomFor(len(b.Entries)+count, item.pos) {
			return
		}
		count++
	}
	if count == 0 {
		b.p.warnf(name.pos, "the list %s is empty", quote(name.value))
	}
	b.Entries = slices.Grow(b.Entries, count)
	if len(b.seen) == 0 {
		b.seen = make(map[entryKey]int, count)
	}
	for item, trimmed := range lines {
		if trimmed && isRegexp {
			b.p.warnf(item.pos, `the blanks around this regexp are trimmed; to match one there, write \x20 or \s`)
		}
		if b.add("", item.pos, item); b.p.stopped {
			return
		}
	}
}

// readBeside reads a file that the spec names at pos.
func (p *parser) readBeside(name string, pos Pos) (path string, data []byte, ok bool) {
	path = pathBeside(name, pos)
	data, err := textfile.Read(path)
	if err != nil {
		p.errorf(pos, "cannot read %s: %v%s", quote(name), err, suggest.FileHint(path))
		return path, nil, false
	}
	const slowToParse = 4 << 20
	before := p.readBytes
	p.readBytes += len(data)
	total := int64(p.readBytes)
	if before <= slowToParse && p.readBytes > slowToParse {
		total, pos = p.listsAhead(total, pos)
	}
	if total > maxReadBytes {
		p.fatalf(pos, "the files that the spec names are together over the limit of 256 MiB")
	}
	return path, data, !p.stopped
}

// listsAhead adds the sizes of the lists still to come to a total, and stops at the one that takes it past
// the limit. Parsing those before it, only to refuse them, would take gigabytes.
func (p *parser) listsAhead(total int64, pos Pos) (int64, Pos) {
	for ahead := p.lexer; ahead.tok.kind != tokenEOF && total <= maxReadBytes; {
		if ahead.next().text != "file" {
			continue
		}
		if ahead.tok.text == "regexp" {
			ahead.next()
		}
		if name := ahead.tok; name.kind == tokenString {
			if info, err := os.Stat(pathBeside(name.value, name.pos)); err == nil && info.Size() <= textfile.MaxSize {
				total, pos = total+info.Size(), name.pos
			}
		}
	}
	return total, pos
}

// pathBeside returns the path of a file that the spec names at pos.
func pathBeside(name string, pos Pos) string {
	path := filepath.FromSlash(name)
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(filepath.Dir(pos.File), path)
}
