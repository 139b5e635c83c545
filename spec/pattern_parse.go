package spec

import (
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
	return b.Pattern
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
		isRegexp := p.accept("regexp")
		if p.tok.kind != tokenString {
			return p.unexpectedHint("a string", suggest.Hint(p.tok.text, []string{"regexp", "file"}))
		}
		text := p.next()
		items = append(items, rawItem{text.value, isRegexp, text.pos})
		if len(items) > maxNesting {
			p.fatalf(text.pos, `the chain is over the limit of 1,000 items joined by "then"`)
		}
	}
	b.add(label, pos, items...)
	switch {
	case p.atLineEnd():
		return true
	case p.at(",") || p.tok.kind == tokenString:
		return p.unexpectedHint("the end of the line", `; a line break or ";" separates entries`)
	}
	return p.unexpectedHint("the end of the line", suggest.Hint(p.tok.text, []string{"then"}))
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
	lines := func(yield func(rawItem) bool) {
		number := 0
		for line := range strings.Lines(text) {
			number++
			rest := strings.TrimLeftFunc(line, isSpace)
			pos := Pos{path, number, 1 + len(line) - len(rest)}
			if rest != "" && !yield(rawItem{strings.TrimRightFunc(rest, isSpace), isRegexp, pos}) {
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
	for item := range lines {
		if b.add("", item.pos, item); b.p.stopped {
			return
		}
	}
}

// readBeside reads a file that the spec names at pos.
func (p *parser) readBeside(name string, pos Pos) (path string, data []byte, ok bool) {
	if path = filepath.FromSlash(name); !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(pos.File), path)
	}
	data, err := textfile.Read(path)
	if err != nil {
		p.errorf(pos, "cannot read %s: %v%s", quote(name), err, suggest.FileHint(path))
		return path, nil, false
	}
	if p.readBytes += len(data); p.readBytes > maxReadBytes {
		p.fatalf(pos, "the files that the spec names are together over the limit of 256 MiB")
	}
	return path, data, !p.stopped
}
