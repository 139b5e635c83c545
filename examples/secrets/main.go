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
	"slices"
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

// A finding is a secret at text[start:end].
type finding struct{ rule, start, end int }

// find returns the secrets in a text, in order. Each gives the matches of every rule, so a token of
// a known kind is found even where the general rule matches around it.
func find(text []byte) (found []finding) {
	var groups []int
	for m := range Secrets.Each(text) {
		groups = Secrets.Groups(groups[:0], text, m)
		f := finding{m.Pattern, groups[len(groups)-2], groups[len(groups)-1]} // the group, or else the whole match
		if last := len(found) - 1; last >= 0 && found[last].rule == SecretsAssigned && f.start < found[last].end {
			found = found[:last] // the same secret, under a better name
		}
		if f.rule != SecretsAssigned || entropy(text[f.start:f.end]) >= 3.5 {
			found = append(found, f)
		}
	}
	slices.SortStableFunc(found, func(a, b finding) int { return a.start - b.start })
	return found
}

// scan reports each secret in a text, without giving it away, and returns their number.
func scan(out io.Writer, name string, text []byte) int {
	line, counted, found := 1, 0, find(text)
	for _, f := range found {
		line, counted = line+bytes.Count(text[counted:f.start], []byte("\n")), f.start
		secret := text[f.start:f.end]
		hint := string(secret[:min(4, len(secret)/4)]) + "..."
		fmt.Fprintf(out, "%s:%d: %s %q, %d bytes\n", name, line, Secrets.Name(f.rule), hint, len(secret))
	}
	return len(found)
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
