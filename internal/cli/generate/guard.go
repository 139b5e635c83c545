package generate

import (
	"fmt"
	"go/format"
	"path/filepath"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/matchgen/matchgen/internal/platform"
	"github.com/matchgen/matchgen/spec"
)

// The compiler checks a blank function and then drops it, so the guard costs a program nothing.
const guardOpening = `
// A "duplicate key false" error here means that the constant on that line has changed, or has
// another value on this platform or with these build tags. Run go generate.
func _() {
`

// guard returns Go that compiles only while the constants under directives have the values that
// the blocks were built from.
func guard(blocks []spec.Block) ([]byte, error) {
	code, guarded := []byte(guardOpening), map[string]bool{}
	for _, block := range blocks {
		b := block.(*spec.Pattern)
		entries := b.Entries
		if b.BothStrands {
			entries = entries[:len(entries)/2]
		}
		for _, e := range entries {
			if !guarded[e.Label] {
				guarded[e.Label] = true
				code = fmt.Appendf(code, "_ = map[bool]int{false: 0, %s == %s: 1}\n", e.Label, wrapped(e.Items[0].Text))
			}
		}
	}
	return format.Source(append(code, "}\n"...))
}

// wrapped spells a string as a sum of literals, each on a line of its own.
func wrapped(text string) string {
	const lineBytes, mostLines = 56, 500 // a longer sum would slow the compiler
	var lines []string
	for size := max(lineBytes, len(text)/mostLines); len(text) > size; {
		cut := size
		for cut > size-utf8.UTFMax && !utf8.RuneStart(text[cut]) {
			cut--
		}
		lines, text = append(lines, literal(text[:cut])), text[cut:]
	}
	return strings.Join(append(lines, literal(text)), "+\n")
}

// literal prefers back quotes where they spare escapes.
func literal(text string) string {
	if strings.ContainsAny(text, `\"`) && strconv.CanBackquote(text) &&
		!strings.ContainsFunc(text, func(r rune) bool { return !strconv.IsPrint(r) }) {
		return "`" + text + "`"
	}
	return strconv.Quote(text)
}

// seesConstants reports whether a Go source is compiled, in the same package, whenever its job's output is.
func (j *job) seesConstants(source *goFile) bool {
	if !sameFolder(source.path, j.output) || source.pkg != j.pkg {
		return false
	}
	suffix := platform.Suffix(source.name())
	return !isHidden(source.name()) && !source.usesCgo && (!source.isTest() || isTest(j.output)) &&
		(suffix == "" || suffix == platform.Suffix(filepath.Base(j.output)))
}
