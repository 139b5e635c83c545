package runtime

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/matchgen/matchgen/runtime/internal/raw"
	"github.com/matchgen/matchgen/runtime/internal/symbol"
)

// ReplaceAll returns a copy of src with each match replaced by the template repl, as [Regexp.Expand] reads it.
func (re *Regexp) ReplaceAll(src, repl []byte) []byte {
	out, rest := re.replaceByTemplate(nil, raw.String(src), raw.String(repl))
	return append(out, src[rest:]...)
}

// ReplaceAllString is [Regexp.ReplaceAll] for strings.
func (re *Regexp) ReplaceAllString(src, repl string) string {
	out, rest := re.replaceByTemplate(make([]byte, 0, shortResult), src, repl)
	return joined(out, src[rest:])
}

// ReplaceAllLiteral returns a copy of src with each match replaced by repl as it stands.
func (re *Regexp) ReplaceAllLiteral(src, repl []byte) []byte {
	out, rest := re.replaceByLiteral(nil, raw.String(src), raw.String(repl))
	return append(out, src[rest:]...)
}

// ReplaceAllLiteralString is [Regexp.ReplaceAllLiteral] for strings.
func (re *Regexp) ReplaceAllLiteralString(src, repl string) string {
	out, rest := re.replaceByLiteral(make([]byte, 0, shortResult), src, repl)
	return joined(out, src[rest:])
}

// ReplaceAllFunc returns a copy of src with each match replaced by what repl returns for it.
//
// As with package regexp, repl may write to its argument or append to it, and the search for the next
// match sees that. It must not change src in any other way.
func (re *Regexp) ReplaceAllFunc(src []byte, repl func([]byte) []byte) []byte {
	var out []byte
	var saved [utf8.UTFMax + watchedBytes]byte
	text, rest, wrote := raw.String(src), 0, false
	var last Match
	re.eachMatch(text, func(m Match) bool {
		// The search to come reads one rune of the match, as context.
		watched := src[max(0, m.End-utf8.UTFMax):min(len(src), m.End+watchedBytes)]
		before, match := saved[:copy(saved[:], watched)], src[m.Start:m.End]
		out = appendGap(out, text, rest, m.Start)
		with := repl(match)
		out, rest, last = append(out, with...), m.End, m
		isAppended := len(with) > len(match) && m.End < len(src) && &with[0] == &src[m.Start]
		wrote = isAppended || string(before) != string(watched)
		return !wrote
	})
	if wrote {
		re.searchAgain(text, last, func(m Match) {
			out = appendGap(out, text, rest, m.Start)
			out, rest = append(out, repl(src[m.Start:m.End])...), m.End
		})
	}
	return append(out, src[rest:]...)
}

// watchedBytes is how far past a match ReplaceAllFunc looks for what its function has appended.
const watchedBytes = 256

// searchAgain visits the matches after m, each by a new search, and so suits a text that changes in
// between. It is quadratic if each search must look far past its match, as for a*b|a in a run of a's.
func (re *Regexp) searchAgain(text string, m Match, visit func(Match)) {
	for !re.Anchored && m.End < len(text) {
		at, lastEnd := m.End, m.End
		if m.Start == m.End {
			at = symbol.Next(text, at, false)
		}
		var ok bool
		if m, ok = re.findFrom(text, at); !ok {
			return
		}
		if m.End > lastEnd { // an empty match that touches the one before does not count
			visit(m)
		}
	}
}

// ReplaceAllStringFunc is [Regexp.ReplaceAllFunc] for strings.
func (re *Regexp) ReplaceAllStringFunc(src string, repl func(string) string) string {
	out, rest := make([]byte, 0, shortResult), 0
	re.eachMatch(src, func(m Match) bool {
		out, rest = append(appendGap(out, src, rest, m.Start), repl(src[m.Start:m.End])...), m.End
		return true
	})
	return joined(out, src[rest:])
}

// shortResult is the length up to which a result is put together on the stack.
const shortResult = 256

// replaceByLiteral appends src to out, with its matches replaced, as far as the end of the last: rest.
func (re *Regexp) replaceByLiteral(out []byte, src, literal string) (_ []byte, rest int) {
	re.eachMatch(src, func(m Match) bool {
		out, rest = append(appendGap(out, src, rest, m.Start), literal...), m.End
		return true
	})
	return out, rest
}

// replaceByTemplate is replaceByLiteral for a template.
func (re *Regexp) replaceByTemplate(out []byte, src, template string) (_ []byte, rest int) {
	if strings.IndexByte(template, '$') < 0 {
		return re.replaceByLiteral(out, src, template)
	}
	var room slotRoom
	defer room.release()
	slots := room.slotsFor(re)
	re.eachSubmatch(slots, src, func(m Match) bool {
		out, rest = re.ExpandString(appendGap(out, src, rest, m.Start), template, src, slots), m.End
		return true
	})
	return out, rest
}

// appendGap appends the text between two matches. If out must grow, it makes room for all the rest of src.
func appendGap(out []byte, src string, start, end int) []byte {
	if end-start > cap(out)-len(out) {
		out = slices.Grow(out, len(src)-start)
	}
	return append(out, src[start:end]...)
}

// joined returns head and tail as one string, in at most one allocation.
func joined(head []byte, tail string) string {
	if len(head) == 0 {
		return tail
	}
	all := make([]byte, len(head)+len(tail))
	copy(all[copy(all, head):], tail)
	return raw.String(all)
}

// Expand appends template to dst, with its references replaced by the groups of a match in src.
// Match is a result of [Regexp.FindSubmatchIndex].
//
// A reference is $name or ${name}, where the name is a group's name or number and takes in all the
// letters, digits and underscores that follow. One to a group that does not exist or took no part
// gives nothing. $$ gives a dollar sign, and so does a $ that starts no reference.
func (re *Regexp) Expand(dst []byte, template []byte, src []byte, match []int) []byte {
	// The template is copied because dst may share its memory.
	return re.ExpandString(dst, string(template), raw.String(src), match)
}

// ExpandString is [Regexp.Expand] for strings.
func (re *Regexp) ExpandString(dst []byte, template string, src string, match []int) []byte {
	for {
		plain := 0
		for plain < len(template) && template[plain] != '$' { // templates are too short for IndexByte to pay
			plain++
		}
		if dst = append(dst, template[:plain]...); plain == len(template) {
			break // a return inside the loop would keep the compiler from starting a nil dst on the stack
		}
		template = template[plain+1:]
		name, length := referenceAt(template)
		if length == 0 {
			dst = append(dst, '$')
			template = strings.TrimPrefix(template, "$")
		} else if group := re.groupFor(name, match); group >= 0 {
			dst = append(dst, src[match[2*group]:match[2*group+1]]...)
		}
		template = template[length:]
	}
	return dst
}

// referenceAt reads what follows a dollar sign. The length counts braces, and is 0 for no reference.
func referenceAt(text string) (name string, length int) {
	inner, braced := strings.CutPrefix(text, "{")
	name = inner
	for i, r := range inner {
		if r != '_' && !unicode.IsDigit(r) && !unicode.IsLetter(r) {
			name = inner[:i]
			break
		}
	}
	switch {
	case !braced:
		return name, len(name)
	case name != "" && strings.HasPrefix(inner[len(name):], "}"):
		return name, len(name) + len("{}")
	}
	return "", 0
}

// groupFor returns the group that a reference names, or -1 if no such group took part in the match.
func (re *Regexp) groupFor(name string, match []int) int {
	tookPart := func(group int) bool { return group < len(match)/2 && match[2*group] >= 0 }
	if number, ok := groupNumber(name); ok {
		if tookPart(number) {
			return number
		}
		return -1
	}
	for group, groupName := range re.GroupNames {
		if groupName == name && tookPart(group) {
			return group
		}
	}
	return -1
}

// groupNumber reads a name as a number. For package regexp, one with a leading zero or over nine digits is none.
func groupNumber(name string) (number int, ok bool) {
	if len(name) > 9 || len(name) > 1 && name[0] == '0' {
		return 0, false
	}
	for _, c := range []byte(name) {
		if c < '0' || c > '9' {
			return 0, false
		}
		number = 10*number + int(c-'0')
	}
	return number, true
}
