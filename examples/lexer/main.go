// Lexer prints the tokens of a small language, which a grammar in tokens.match describes. It reads
// the files that it is given, or else a built-in sample.
//
//	go run ./examples/lexer [FILE...]
package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"
)

//go:generate go tool matchgen tokens.match

const sample = `/* Areas, by size. */
func größe(r) {
	if r >= 1.5e3 { return "large"; } // in metres
	return 0x1F * r;
}
`

func main() {
	out := bufio.NewWriter(os.Stdout)
	if err := errors.Join(run(os.Args[1:], out), out.Flush()); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run(paths []string, out io.Writer) (err error) {
	if len(paths) == 0 {
		return lex("sample", sample, out)
	}
	for _, path := range paths {
		source, problem := os.ReadFile(path)
		if problem == nil {
			problem = lex(path, string(source), out)
		}
		err = errors.Join(err, problem)
	}
	return err
}

// lex prints each token but spaces and comments, and stops at the first error.
func lex(path, source string, out io.Writer) error {
	at := position{path, 1, 1}
	for source != "" {
		m, ok := Tokens.PrefixString(source)
		if !ok {
			_, width := utf8.DecodeRuneInString(source)
			return fmt.Errorf("%s: unexpected %q", at, source[:width])
		}
		token := source[:m.End]
		switch Tokens.Nonterminal(m.Pattern) {
		case TokensSpace, TokensComment:
		case TokensUnclosed:
			return fmt.Errorf("%s: %s is never closed", at, token)
		default:
			fmt.Fprintf(out, "%s\t%s\t%s\n", at, Tokens.Name(m.Pattern), token)
		}
		at, source = at.after(token), source[m.End:]
	}
	return nil
}

// A position counts lines and bytes from 1.
type position struct {
	path         string
	line, column int
}

func (p position) after(token string) position {
	if last := strings.LastIndexByte(token, '\n'); last >= 0 {
		return position{p.path, p.line + strings.Count(token, "\n"), len(token) - last}
	}
	return position{p.path, p.line, p.column + len(token)}
}

func (p position) String() string { return fmt.Sprintf("%s:%d:%d", p.path, p.line, p.column) }
