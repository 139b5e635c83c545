package migrate

// Some Go is used without the rest of its package, and so without the generated file: an example,
// which documentation shows and runs by itself, and a command that is run by the names of its files.

import (
	"fmt"
	"go/ast"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// exampleReason leaves a call that a reader of the documentation would see, or see the variable of.
func (c *call) exampleReason(index *useIndex) string {
	places := []use{{c.file, c.cursor}}
	if c.isGlobal && c.file.isTest() {
		places = append(places, index.global[globalName{c.file.syntax.Name.Name, c.variable.Name}]...)
	}
	for _, place := range places {
		if !place.file.isTest() {
			continue
		}
		at := place.cursor.Node().Pos()
		for _, example := range place.file.examples() {
			_, isWholeFile := example.Code.(*ast.File)
			if isWholeFile || example.Code.Pos() <= at && at < example.Code.End() {
				return fmt.Sprintf("it is part of Example%s, which documentation shows without the generated file",
					example.Name)
			}
		}
	}
	return ""
}

// filesRunByName returns the Go files that a "go run" in a go:generate line names, each with the
// place of the line. It reads the whole module, since the line may be in any package.
func filesRunByName(root string) map[string]string {
	places := map[string]string{}
	_ = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || path == root:
		case entry.IsDir() && (entry.Name()[0] == '.' || entry.Name() == "vendor"):
			return filepath.SkipDir
		case entry.Type().IsRegular() && filepath.Ext(path) == ".go":
			text, _ := os.ReadFile(path) // the go command cannot run the lines of an unreadable file either
			for i, line := range strings.Split(string(text), "\n") {
				for _, name := range runArguments(line) {
					places[filepath.Join(filepath.Dir(path), name)] = fmt.Sprintf("%s:%d", shortPath(path), i+1)
				}
			}
		}
		return nil
	})
	return places
}

// runArguments returns the files of the program that a go:generate line gives to "go run".
func runArguments(line string) (names []string) {
	if !strings.HasPrefix(line, "//go:generate") {
		return nil
	}
	_, arguments, _ := strings.Cut(strings.Join(strings.Fields(line), " "), "go run ")
	for word := range strings.FieldsSeq(arguments) {
		if word = strings.Trim(word, `"'`); strings.HasSuffix(word, ".go") && word[0] != '-' {
			names = append(names, word)
		} else if len(names) > 0 {
			break
		}
	}
	return names
}

// runByNameAt returns the place of a go:generate line that runs the file by its name, or "".
func (f *folder) runByNameAt(source *file) string {
	if !source.isCommand() {
		return ""
	}
	return f.module.runByName()[source.path]
}

func (f *file) isCommand() bool { return f.syntax.Name.Name == "main" && !f.isTest() }

// commandAdvice warns that "go run FILE" stops working, if a command was one file until now.
func (f *folder) commandAdvice(edited []editedFile) string {
	command := slices.DeleteFunc(slices.Clone(f.files), func(other *file) bool {
		return other.unit == nil || !other.isCommand()
	})
	gainsOutput := func(e editedFile) bool { return e.file == command[0] && len(e.calls) > 0 }
	if len(command) != 1 || !slices.ContainsFunc(edited, gainsOutput) {
		return ""
	}
	return fmt.Sprintf("matchgen: %s is no longer a whole program; give go run or go build its folder\n",
		shortPath(command[0].path))
}
