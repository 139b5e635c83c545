package spec

import (
	"fmt"
	"regexp/syntax"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A rewriter spells out what regexp/syntax has no flag for: folding that touches ASCII letters only,
// and bytes as symbols. It works on source that is known to parse, one atom at a time, because the
// parser's tree no longer tells [^a] from the class of everything else.
type rewriter struct {
	bytes      bool
	foldASCII  bool   // at the current place
	outer      []bool // foldASCII outside each open group
	splitClass bool   // a class held a character of several bytes
	out        strings.Builder
}

func (r *rewriter) rewrite(source string) string {
	for source != "" {
		n := 1
		switch {
		case source[0] == '(':
			n = r.openGroup(source)
		case source[0] == ')':
			r.foldASCII, r.outer = r.outer[len(r.outer)-1], r.outer[:len(r.outer)-1]
			r.out.WriteByte(')')
		case strings.HasPrefix(source, `\Q`):
			quoted, rest, _ := strings.Cut(source[2:], `\E`)
			for _, c := range quoted {
				r.literal(c)
			}
			n = len(source) - len(rest)
		case source[0] == '[' || source[0] == '\\':
			n = atomLength(source)
			r.atom(source[:n])
		case source[0] >= utf8.RuneSelf || isASCIILetter(rune(source[0])):
			var c rune
			c, n = utf8.DecodeRuneInString(source)
			r.literal(c)
		default:
			r.out.WriteByte(source[0])
		}
		source = source[n:]
	}
	return r.out.String()
}

func isASCIILetter(c rune) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }

// openGroup copies the start of a group, or a change of flags, and returns its length.
func (r *rewriter) openGroup(source string) int {
	n := 1
	if strings.HasPrefix(source, "(?") {
		n += strings.IndexAny(source, ":)>")
	}
	opening, last := source[:n], source[n-1]
	if last != ')' {
		r.outer = append(r.outer, r.foldASCII)
	}
	if (last == ':' || last == ')') && strings.Contains(opening, "i") {
		on, off, _ := strings.Cut(opening[2:n-1], "-")
		// Outside the bytes option, (?i) keeps its meaning and the parser applies it.
		if r.foldASCII = r.bytes && !strings.Contains(off, "i"); r.foldASCII {
			opening = fmt.Sprintf("(?%s-%si%c", strings.ReplaceAll(on, "i", ""), off, last)
		}
	}
	r.out.WriteString(opening)
	return n
}

func (r *rewriter) literal(c rune) {
	switch {
	case r.foldASCII && isASCIILetter(c):
		r.out.Write([]byte{'[', byte(c), byte(c) ^ 0x20, ']'})
	case r.bytes && c > unicode.MaxASCII:
		r.out.WriteString("(?:" + escapeBytes(string(c)) + ")")
	default:
		fmt.Fprintf(&r.out, `\x{%x}`, c)
	}
}

// atom copies a class or an escape.
func (r *rewriter) atom(source string) {
	if escaped := escapeBytes(source); r.bytes && escaped != source {
		source, r.splitClass = escaped, true
	}
	if r.foldASCII {
		source = foldAtom(source)
	}
	r.out.WriteString(source)
}

// foldAtom returns an atom that holds both cases of each ASCII letter or neither. Where source holds
// just one, (?i) decides, since it knows whether the letter was named in order to exclude it.
func foldAtom(source string) string {
	exact, folded, changed := parseClass(source, 0), Class(nil), false
	var letters []rune
	for upper := 'A'; upper <= 'Z'; upper++ {
		keep := exact.contains(upper)
		if keep != exact.contains(upper|0x20) {
			if !changed {
				folded, changed = parseClass(source, syntax.FoldCase), true
			}
			keep = folded.contains(upper)
		}
		if keep {
			letters = append(letters, upper, upper|0x20)
		}
	}
	if !changed {
		return source
	}
	var result strings.Builder
	for i := 0; i < len(exact); i += 2 {
		for _, others := range [][2]rune{{0, 'A' - 1}, {'Z' + 1, 'a' - 1}, {'z' + 1, unicode.MaxRune}} {
			if lo, hi := max(exact[i], others[0]), min(exact[i+1], others[1]); lo <= hi {
				fmt.Fprintf(&result, `\x{%x}-\x{%x}`, lo, hi)
			}
		}
	}
	if result.Len()+len(letters) == 0 {
		return `[^\x00-\x{10FFFF}]`
	}
	return "[" + result.String() + string(letters) + "]"
}

// parseClass returns the runes of an atom. An assertion has none.
func parseClass(atom string, flags syntax.Flags) Class {
	re, err := syntax.Parse(atom, syntax.Perl|flags)
	if err != nil {
		return nil // parsing the whole regexp reports it
	}
	return classOf(re)
}

func (c Class) contains(r rune) bool {
	for i := 0; i < len(c) && c[i] <= r; i += 2 {
		if r <= c[i+1] {
			return true
		}
	}
	return false
}

// atomLength measures the class or escape at the start of source. It takes all of one that never ends.
func atomLength(source string) int {
	if source[0] == '\\' {
		return escapeLength(source)
	}
	first := 1 // the first member, which may be "]"
	if strings.HasPrefix(source, "[^") {
		first++
	}
	inRange := false // a range may end in "[", even before ":"
	for i, single := first, false; i < len(source); {
		n, rest := 1, source[i:]
		switch {
		case rest[0] == ']' && i > first:
			return i + 1
		case rest[0] == '-' && single:
			i, single, inRange = i+1, false, true
			continue
		case rest[0] == '\\':
			n = escapeLength(rest)
		case strings.HasPrefix(rest, "[:") && !inRange:
			if end := strings.Index(rest[2:min(len(rest), len("[:^xdigit:]"))], ":]"); end >= 0 {
				n = end + len("[::]")
			}
		default:
			_, n = utf8.DecodeRuneInString(rest)
		}
		isSet := n > 1 && (rest[0] == '[' || rest[0] == '\\' && strings.IndexByte("dDsSwWpP", rest[1]) >= 0)
		i, single, inRange = i+n, !inRange && !isSet, false
	}
	return len(source)
}

func escapeLength(source string) int {
	if len(source) < 3 {
		return len(source)
	}
	switch c := source[1]; {
	case strings.IndexByte("pPx", c) >= 0 && source[2] == '{':
		_, rest, _ := strings.Cut(source, "}")
		return len(source) - len(rest)
	case c == 'p' || c == 'P':
		return 3
	case c == 'x':
		return min(4, len(source))
	case '0' <= c && c <= '7':
		digits := source[1:min(4, len(source))]
		return 1 + len(digits) - len(strings.TrimLeft(digits, "01234567"))
	}
	return 2
}

// escapeBytes writes each byte that is not ASCII as \xNN.
func escapeBytes(source string) string {
	var out strings.Builder
	for _, c := range []byte(source) {
		if c < utf8.RuneSelf {
			out.WriteByte(c)
		} else {
			fmt.Fprintf(&out, `\x%02x`, c)
		}
	}
	return out.String()
}

// escapeInvalid writes each byte that is not part of a UTF-8 character as \xNN.
func escapeInvalid(source string) string {
	var out strings.Builder
	for quoted := false; source != ""; {
		c, n := utf8.DecodeRuneInString(source)
		switch invalid := c == utf8.RuneError && n == 1; {
		case invalid && quoted:
			out.WriteString(`\E` + escapeBytes(source[:1]) + `\Q`)
		case invalid:
			out.WriteString(escapeBytes(source[:1]))
		case c == '\\' && len(source) > 1 && (!quoted || source[1] == 'E'):
			n, quoted = 2, !quoted && source[1] == 'Q'
			fallthrough
		default:
			out.WriteString(source[:n])
		}
		source = source[n:]
	}
	return out.String()
}
