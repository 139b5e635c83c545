package spec

import (
	"fmt"
	"strings"
)

const (
	maxEntries   = 2_000_000 // entries, productions or rules in one block
	maxNesting   = 1000
	maxK         = 255
	maxItemBytes = 2 << 20 // building from a literal or a regexp takes up to 100 bytes for each of its own
	// maxParsedBytes bounds the memory of a spec's regexps and productions, because the three
	// bytes of \pL parse into five thousand.
	maxParsedBytes = 256 << 20
	maxReadBytes   = 256 << 20 // of all the lists and samples of a spec
	// Past these counts the input is probably no spec, and more messages would not help.
	maxErrors   = 200
	maxWarnings = 20
)

// A parser is a token stream and what has been found wrong in it. Methods that return a bool have
// reported an error when it is false, and leave the rest of the line to the caller.
type parser struct {
	lexer
	file             *File
	diagnostics      Diagnostics
	errors, warnings int
	lastWarning      Pos
	stopped          bool           // a limit was passed, so nothing more is read or reported
	parsedBytes      int            // counted against maxParsedBytes
	readBytes        int            // counted against maxReadBytes
	declared         map[string]Pos // the Go names that the blocks so far generate
}

func newParser(path string) *parser {
	return &parser{file: &File{Path: path}, declared: map[string]Pos{}}
}

func (p *parser) errorf(pos Pos, format string, args ...any) {
	if p.stopped {
		return
	}
	if p.errors++; p.errors > maxErrors {
		p.diagnostics.Errorf(pos, "too many errors")
		p.stopped = true
		return
	}
	p.diagnostics.Errorf(pos, format, args...)
}

// fatalf reports an error after which it makes no sense to go on.
func (p *parser) fatalf(pos Pos, format string, args ...any) {
	p.errorf(pos, format, args...)
	p.stopped = true
}

func (p *parser) warnf(pos Pos, format string, args ...any) {
	if p.warnings++; p.warnings <= maxWarnings {
		p.diagnostics.Warnf(pos, format, args...)
	} else if p.warnings == maxWarnings+1 {
		p.lastWarning = pos
	}
}

// result returns the file and the sorted diagnostics.
func (p *parser) result() (*File, Diagnostics) {
	if p.warnings > maxWarnings {
		p.diagnostics.Warnf(p.lastWarning, "%d more warnings from here on are not shown", p.warnings-maxWarnings)
	}
	p.diagnostics.Sort()
	return p.file, p.diagnostics
}

// roomFor reports whether a block that holds count entries, productions or rules may take another.
func (p *parser) roomFor(count int, pos Pos) bool {
	if count >= maxEntries {
		p.fatalf(pos, "the block is over the limit of 2 million entries")
	}
	return !p.stopped
}

// charge counts memory that the syntax tree holds, and reports whether it is within the limit.
func (p *parser) charge(bytes int, pos Pos) bool {
	if p.parsedBytes += bytes; p.parsedBytes > maxParsedBytes {
		p.fatalf(pos, "the regexps and productions up to here are over the limit of 256 MiB of tables")
	}
	return !p.stopped
}

// at reports whether the current token is the given symbol or name.
func (p *parser) at(text string) bool { return p.tok.text == text }

// accept moves past the given symbol or name if it is next.
func (p *parser) accept(text string) bool {
	if !p.at(text) {
		return false
	}
	p.next()
	return true
}

// expect moves past the given symbol or name, which must be next.
func (p *parser) expect(text string) bool { return p.accept(text) || p.unexpected(quote(text)) }

// expectKind returns the next token, which must be of the kind that want describes.
func (p *parser) expectKind(kind tokenKind, want string) (lexeme, bool) {
	if p.tok.kind != kind {
		return p.tok, p.unexpected(want)
	}
	return p.next(), true
}

// unexpected reports that the current token is not what want describes, and returns false.
func (p *parser) unexpected(want string) bool { return p.unexpectedHint(want, "") }

func (p *parser) unexpectedHint(want, hint string) bool {
	message := p.tok.value
	if p.tok.kind != tokenInvalid {
		message = fmt.Sprintf("expected %s, found %s%s", want, p.tok, hint)
	}
	p.errorf(p.tok.pos, "%s", message)
	return false
}

// atLineEnd reports whether the current token ends a line of a block.
func (p *parser) atLineEnd() bool {
	return p.tok.kind == tokenLineEnd || p.tok.kind == tokenEOF || p.at("}")
}

func (p *parser) skipLineEnds() {
	for p.tok.kind == tokenLineEnd {
		p.next()
	}
}

// skipLine recovers from an error: it moves to the end of the line, over whole pairs of braces.
func (p *parser) skipLine() {
	for depth := 0; p.tok.kind != tokenEOF && (depth > 0 || !p.atLineEnd()) && !p.atBlock(); p.next() {
		if p.at("{") {
			depth++
		} else if p.at("}") {
			depth--
		}
	}
}

// body parses the braces of a block. It calls line at the start of each line between them, and
// recovers if that fails. It reports whether the syntax was right, so that checks of the whole
// block are spared errors that follow from earlier ones.
func (p *parser) body(h *Header, line func() bool) (ok bool) {
	ok = true
	if p.skipLineEnds(); !p.expect("{") {
		p.skipToBlock()
		return false
	}
	for p.skipLineEnds(); !p.stopped && !p.accept("}"); p.skipLineEnds() {
		if p.tok.kind == tokenEOF || p.atBlock() {
			if ok {
				p.errorf(h.Pos, `block %s has no closing "}"`, h.Name)
			}
			return false
		}
		if !line() || !p.atLineEnd() && !p.unexpected("the end of the line") {
			ok = false
			p.skipLine()
		}
	}
	return ok && !p.stopped
}

// goFragment takes Go code between balanced braces, and returns it without them, and where it starts.
func (p *parser) goFragment() (code string, pos Pos, ok bool) {
	if !p.at("{") {
		return "", p.tok.pos, p.unexpected(`"{"`)
	}
	open, rest := p.tok.pos, p.rest()
	for i, depth := 0, 0; i < len(rest); {
		n := 1
		switch c := rest[i]; {
		case c == '"' || c == '`' || c == '\'':
			n, _ = quotedLength(rest[i:])
		case strings.HasPrefix(rest[i:], "//"):
			n = lineLength(rest[i:])
		case strings.HasPrefix(rest[i:], "/*"):
			comment, _, _ := strings.Cut(rest[i+2:], "*/")
			n = len(comment) + len("/**/")
		case c == '{':
			if depth++; depth > maxNesting {
				p.fatalf(open, "the Go code is over the limit of nesting 1,000 deep")
				return "", open, false
			}
		case c == '}':
			if depth--; depth == 0 {
				return p.take(i + 1)[1:i], open.after("{"), true
			}
		}
		i += n
	}
	p.fatalf(open, `the Go code has no closing "}"`)
	return "", open, false
}
