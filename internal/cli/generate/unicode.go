package generate

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/matchgen/matchgen/spec"
)

// unicodeVersion returns the version of Unicode that the tables of the blocks freeze, or "" if they hold nothing of it.
func unicodeVersion(blocks []spec.Block) string {
	if slices.ContainsFunc(blocks, freezesUnicode) {
		return unicode.Version
	}
	return ""
}

func freezesUnicode(block spec.Block) bool {
	switch b := block.(type) {
	case *spec.Pattern:
		// Automata hold the letters of the word option. Literals ask the program's own package unicode.
		hasLetters := b.Word && !b.Bytes
		if b.Case == spec.CaseUnicode || hasLetters && b.Anchored {
			return true
		}
		return slices.ContainsFunc(b.Entries, func(e spec.Entry) bool {
			return slices.ContainsFunc(e.Items, func(item spec.Item) bool {
				return item.Regexp != nil && (hasLetters || usesUnicode(item.Text, !b.Bytes))
			})
		})
	case *spec.Grammar:
		return b.Case == spec.CaseUnicode ||
			slices.ContainsFunc(b.Productions, func(p spec.Production) bool { return usesUnicode(p.Source, false) })
	}
	return false
}

// escapesAndFolding matches quoted text, an escape, or flags that turn folding on.
var escapesAndFolding = regexp.MustCompile(`(?s)\\Q.*?(?:\\E|$)|\\.|\(\?[msU]*i`)

// usesUnicode reads a regexp's source, because its parsed form no longer shows where a class came from.
func usesUnicode(source string, foldsUnicode bool) bool {
	return slices.ContainsFunc(escapesAndFolding.FindAllString(source, -1), func(token string) bool {
		return strings.EqualFold(token, `\p`) || token[0] == '(' && foldsUnicode
	})
}
