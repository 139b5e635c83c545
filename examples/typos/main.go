// Typos finds a list of terms in prose however they are spelt, and names the right spelling.
// Given no file, it reads a built-in sample; "-" is standard input.
//
//	go run ./examples/typos essay.txt
package main

import (
	"bytes"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"os"
)

//go:generate go tool matchgen terms.match

//go:embed sample.txt
var sample []byte

func main() {
	if err := run(os.Args[1:], os.Stdin, os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, "typos:", err)
		os.Exit(1)
	}
}

func run(paths []string, stdin io.Reader, out io.Writer) (err error) {
	if len(paths) == 0 {
		report("sample.txt", sample, out)
	}
	for _, path := range paths {
		var text []byte
		var readErr error
		if path == "-" {
			text, readErr = io.ReadAll(stdin)
		} else {
			text, readErr = os.ReadFile(path)
		}
		report(path, text, out)
		err = errors.Join(err, readErr)
	}
	return err
}

func report(path string, text []byte, out io.Writer) {
	line, counted := 1, 0
	for m := range Terms.All(text) {
		line, counted = line+bytes.Count(text[counted:m.Start], []byte{'\n'}), m.Start
		fmt.Fprintf(out, "%s:%d: %q", path, line, text[m.Start:m.End])
		if m.Distance > 0 {
			fmt.Fprintf(out, " should be %q (distance %d)", Terms.Name(m.Pattern), m.Distance)
		}
		fmt.Fprintln(out)
	}
}
