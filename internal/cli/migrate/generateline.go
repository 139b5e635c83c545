package migrate

import (
	"go/ast"
	"go/token"
	"path"
	"slices"
	"strings"
)

// generateLineHost picks the file that gets the go:generate line, or nil if none is needed. The go
// command sees the line only where it builds the file.
func (f *folder) generateLineHost(moving map[*file][]*call) *file {
	if len(moving) == 0 || slices.ContainsFunc(f.files, (*file).generatesFolder) {
		return nil
	}
	rank := func(source *file) int {
		changes, everywhere := len(moving[source]) > 0, source.limits() == ""
		return slices.Index([]bool{
			changes && everywhere && !source.isTest(),
			changes && everywhere,
			everywhere && source.unit != nil && !source.isLink && !ast.IsGenerated(source.syntax),
			changes,
			true,
		}, true)
	}
	return slices.MinFunc(f.files, func(a, b *file) int { return rank(a) - rank(b) })
}

// generatesFolder reports whether a go:generate line in the file runs matchgen on the whole folder.
func (f *file) generatesFolder() bool {
	for line := range strings.Lines(f.text) {
		words := strings.Fields(line)
		if !strings.HasPrefix(line, "//go:generate") {
			continue
		}
		for len(words) > 0 && slices.Contains([]string{".", "./...", "generate"}, words[len(words)-1]) {
			words = words[:len(words)-1]
		}
		if command, _, _ := strings.Cut(words[len(words)-1], "@"); path.Base(command) == "matchgen" {
			return true
		}
	}
	return false
}

// addGenerateLine puts the line below the imports.
func (e *editor) addGenerateLine() {
	const line = "//go:generate go tool matchgen"
	for _, decl := range e.syntax.Decls {
		if group, ok := decl.(*ast.GenDecl); !ok || group.Tok != token.IMPORT {
			e.insertDeclaration(decl, line)
			return
		}
	}
	e.replace(span{len(e.text), len(e.text)}, "\n"+line+"\n")
}
