package spec

import (
	"strconv"
	"strings"
)

const backspaceWarning = `in double quotes \b is a backspace, not a word boundary; ` +
	"put the regexp in backquotes, or write \\x08 there for a backspace"

// checkEscapes warns where a regexp in double quotes means something else than it would in backquotes,
// because the string's escape is undone before the regexp is read. It takes the string as written.
func (p *parser) checkEscapes(written string, pos Pos) {
	if !strings.HasPrefix(written, `"`) {
		return
	}
	escaped := false // the regexp has a backslash before this symbol
	for rest := written[1 : len(written)-1]; rest != ""; {
		r, _, tail, err := strconv.UnquoteChar(rest, '"')
		if err != nil {
			return
		}
		before, escape := written[:len(written)-1-len(rest)], rest[:len(rest)-len(tail)]
		switch {
		case escape == `\b`:
			p.warnf(pos.after(before), "%s", backspaceWarning)
			return
		case len(escape) > len(`\\`) && !escaped && strings.ContainsRune(`\.+*?()|[]{}^$`, r):
			p.warnf(pos.after(before), "in double quotes %s becomes the operator %c; put the regexp in backquotes",
				escape, r)
			return
		}
		rest, escaped = tail, r == '\\' && !escaped
	}
}
