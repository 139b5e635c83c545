package templates

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// A data section holds a file's long strings, as constants. They go at the end, out of the reader's
// way, and bypass the formatter, which would spend most of a large run on them.
type dataSection struct {
	names, texts []string
}

func (d *dataSection) add(name, text string) {
	d.names, d.texts = append(d.names, name), append(d.texts, text)
}

func (d *dataSection) appendTo(code []byte) []byte {
	for i, name := range d.names {
		code = append(appendQuoted(fmt.Appendf(code, "\nconst %s = ", name), d.texts[i]), '\n')
	}
	return code
}

// appendQuoted keeps text readable, and spells binary data in ASCII so that no editor can harm it.
func appendQuoted(b []byte, s string) []byte {
	if utf8.ValidString(s) && !strings.Contains(s, "\x00") {
		return strconv.AppendQuote(b, s)
	}
	const hex = "0123456789abcdef"
	b = append(slices.Grow(b, 4*len(s)+3), '"')
	for _, c := range []byte(s) {
		if c < ' ' || c > '~' || c == '"' || c == '\\' {
			b = append(b, '\\', 'x', hex[c>>4], hex[c&15])
		} else {
			b = append(b, c)
		}
	}
	return append(b, '"')
}
