// Lexer prints the tokens of a small language, which an anchored grammar in tokens.match describes.
// It reads the files that it is given, or else a built-in sample.
//
//	go run ./examples/lexer [FILE...]
package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/matchgen/matchgen/runtime"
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
		return lex("sample", strings.NewReader(sample), out)
	}
	for _, path := range paths {
		file, problem := os.Open(path)
		if problem == nil {
			problem = lex(path, file, out)
			file.Close()
		}
		err = errors.Join(err, problem)
	}
	return err
}

// lex prints each token but spaces and comments, and stops at the first error.
func lex(path string, source io.Reader, out io.Writer) error {
	at, s := position{path, 1, 1}, Tokens.Scanner(source)
	for ; s.Scan(); at = at.after(s.Bytes()) {
		switch production := s.Match().Pattern; Tokens.Nonterminal(production) {
		case TokensSpace, TokensComment:
		case TokensUnclosed:
			return fmt.Errorf("%s: %s is never closed", at, s.Bytes())
		default:
			fmt.Fprintf(out, "%s\t%s\t%s\n", at, Tokens.Name(production), s.Bytes())
		}
	}
	if stuck, ok := errors.AsType[*runtime.TokenError](s.Err()); ok {
		return fmt.Errorf("%s: no token starts here", position{path, stuck.Line, stuck.Column})
	}
	return s.Err()
}

// A position counts lines and bytes from 1.
type position struct {
	path         string
	line, column int
}

func (p position) after(token []byte) position {
	if last := bytes.LastIndexByte(token, '\n'); last >= 0 {
		return position{p.path, p.line + bytes.Count(token, []byte("\n")), len(token) - last}
	}
	return position{p.path, p.line, p.column + len(token)}
}

func (p position) String() string { return fmt.Sprintf("%s:%d:%d", p.path, p.line, p.column) }
