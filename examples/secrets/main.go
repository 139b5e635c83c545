// Secrets looks for credentials in files and folders, and exits 1 if it finds one. With no
// argument it shows what it finds in a built-in sample.
//
//	go run ./examples/secrets ~/src/project
package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
)

//go:generate go tool matchgen secrets.match

func main() {
	if len(os.Args) == 1 {
		scan(os.Stdout, "sample", []byte(sample))
		return
	}
	found, err := scanPaths(os.Stdout, os.Args[1:])
	if err != nil {
		fmt.Fprintln(os.Stderr, "secrets:", err)
		os.Exit(2)
	}
	if found > 0 {
		os.Exit(1)
	}
}

// maxFileSize is far above any source or configuration file.
const maxFileSize = 64 << 20

// scanPaths scans the text files at and below the paths. It goes on past those that it cannot read.
func scanPaths(out io.Writer, paths []string) (found int, failures error) {
	visit := func(path string, entry fs.DirEntry, err error) error {
		var text []byte
		if err == nil && entry.IsDir() && entry.Name() == ".git" {
			return fs.SkipDir
		} else if err == nil {
			text, err = readText(path)
		}
		found, failures = found+scan(out, path, text), errors.Join(failures, err)
		return nil
	}
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			path += string(filepath.Separator) // so that a link to a folder is followed
		}
		_ = filepath.WalkDir(path, visit) // visit keeps the errors
	}
	return found, failures
}

// readText returns nothing for a folder, a device or a binary file.
func readText(path string) ([]byte, error) {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return nil, err
	}
	if info.Size() > maxFileSize {
		return nil, fmt.Errorf("%s is too large to scan", path)
	}
	text, err := os.ReadFile(path)
	if bytes.IndexByte(text[:min(len(text), 8192)], 0) >= 0 {
		return nil, err
	}
	return text, err
}

// scan reports each secret in a text, without giving it away.
func scan(out io.Writer, name string, text []byte) (found int) {
	line, counted := 1, 0
	var groups []int
	for m := range Secrets.All(text) {
		groups = Secrets.Groups(groups[:0], text, m)
		start, end := groups[len(groups)-2], groups[len(groups)-1] // the group, or else the whole match
		secret, rule := text[start:end], m.Pattern
		if rule == SecretsAssigned {
			// A known kind of token starts later than the name it is assigned to, so All passed over it.
			if known, ok := Secrets.Lookup(secret); ok {
				rule = known
			} else if entropy(secret) < 3.5 {
				continue
			}
		}
		line, counted = line+bytes.Count(text[counted:start], []byte("\n")), start
		fmt.Fprintf(out, "%s:%d: %s %q, %d bytes\n", name, line, Secrets.Name(rule), string(secret[:min(4, len(secret)/4)])+"...", len(secret))
		found++
	}
	return found
}

// entropy returns the bits for each byte that the frequencies in text give.
func entropy(text []byte) (bits float64) {
	var counts [256]int
	for _, c := range text {
		counts[c]++
	}
	for _, n := range counts {
		if share := float64(n) / float64(len(text)); n > 0 {
			bits -= share * math.Log2(share)
		}
	}
	return bits
}
