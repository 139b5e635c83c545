package generate

import (
	"bytes"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/matchgen/matchgen/internal/spell"
	"github.com/matchgen/matchgen/internal/textfile"
	"github.com/matchgen/matchgen/templates"
)

// An origin is what the header of a generated file says of its making. That of any other file is zero.
type origin struct {
	name string // of the source, without a folder
	// path leads from the output's folder to the source, with slashes, or is outsideModule.
	// It is empty in files of the first release, whose source may be anywhere.
	path    string
	unicode string // the version that the tables depend on, if any
}

const (
	sourceLabel  = "// Source: "
	unicodeLabel = "// Unicode: "
	// outsideModule stands for a path that would differ between checkouts.
	outsideModule = "outside this module"
)

func (o origin) isGenerated() bool { return o.name != "" }
func (o origin) isBeside() bool    { return o.path == "./"+o.name }
func (o origin) isElsewhere() bool { return o.path != "" && !o.isBeside() }

// IsOutput reports whether matchgen wrote a Go file.
func IsOutput(code []byte) bool { return parseOrigin(code[:min(len(code), headSize)]).isGenerated() }

// parseOrigin reads the start of a Go file. Tools may have put a licence above the header.
func parseOrigin(head []byte) (o origin) {
	for line := range strings.SplitSeq(textfile.Decode(head), "\n") {
		if strings.HasPrefix(line, "package ") || o.isGenerated() && line == "" {
			break
		}
		rest, isOurs := strings.CutPrefix(line, templates.Header+" from ")
		if name, ok := strings.CutSuffix(rest, ". DO NOT EDIT."); isOurs && ok {
			o.name = unquoted(name)
		} else if path, ok := strings.CutPrefix(line, sourceLabel); ok && o.isGenerated() {
			o.path = unquoted(path)
		} else if version, ok := strings.CutPrefix(line, unicodeLabel); ok && o.isGenerated() {
			o.unicode = version
		}
	}
	return o
}

func unquoted(text string) string {
	if plain, err := strconv.Unquote(text); err == nil {
		return plain
	}
	return text
}

// withHeader completes the "Code generated" line that opens code, and adds a //go:build line unless it is empty.
func withHeader(code []byte, o origin, buildLine string) []byte {
	header := "\n" + sourceLabel + spell.Comment(o.path) + "\n"
	if o.unicode != "" {
		header += unicodeLabel + o.unicode + "\n"
	}
	if buildLine != "" {
		header += "\n" + buildLine + "\n"
	}
	return bytes.Replace(code, []byte("\n"), []byte(header), 1)
}

// sourcePath returns the path of an origin.
func sourcePath(source, output string) string {
	from, to := realFolder(output), realFolder(source)
	if from == to || sameFile(from, to) {
		return "./" + filepath.Base(source)
	}
	path, err := filepath.Rel(from, filepath.Join(to, filepath.Base(source)))
	if root := moduleRoot(from); err != nil || root == "" || root != moduleRoot(to) {
		return outsideModule
	}
	return filepath.ToSlash(path)
}

// moduleRoot returns the nearest folder at or above an absolute one that has a go.mod, or "".
func moduleRoot(dir string) string {
	if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
		return dir
	}
	if parent := filepath.Dir(dir); parent != dir {
		return moduleRoot(parent)
	}
	return ""
}
