// Package spell turns a user's text into parts of identifiers, comments and reports.
package spell

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Title returns a name with its first letter in upper case.
func Title(name string) string {
	if name == "" {
		return ""
	}
	first, size := utf8.DecodeRuneInString(name)
	return string(unicode.ToUpper(first)) + name[size:]
}

func unprintable(r rune) bool { return !unicode.IsPrint(r) || r == unicode.ReplacementChar }

// Comment makes text safe on one line of a comment, by quoting it if need be.
func Comment(text string) string {
	if strings.ContainsFunc(text, func(r rune) bool { return r != '\t' && unprintable(r) }) {
		return strconv.Quote(text)
	}
	return text
}

// Visible escapes whatever would move a terminal's cursor or not show.
func Visible(text string) string {
	if !strings.ContainsFunc(text, unprintable) {
		return text
	}
	quoted := strconv.Quote(text)
	return strings.NewReplacer(`\\`, `\`, `\"`, `"`).Replace(quoted[1 : len(quoted)-1])
}
