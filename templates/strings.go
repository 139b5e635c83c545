package templates

import "github.com/matchgen/matchgen/internal/spell"

// A long string is a constant that is a sum of lines. Both the lines and their groups end where
// the content says, so an edit changes the lines around it and the rest stay as they were.
const (
	// The bounds on what stands between a line's quotes. With two tabs of 8, a line is within 200 columns.
	leastLineWidth, mostLineWidth = 112, 178
	// Lines are summed in parenthesized groups, since gofmt takes quadratic time over one long sum
	// and go/parser refuses one that is 100,000 deep.
	leastGroupLines, usualGroupLines, mostGroupLines = 128, 128, 1024
)

// appendConstant appends a string's declaration as gofmt would print it. It bypasses the formatter,
// which would spend most of a large run here.
func appendConstant(code []byte, name, value string) []byte {
	l := spell.LiteralOf(value)
	code = append(code, "\nconst "+name+" = "...)
	if len(value) <= mostLineWidth && len(name)+l.Width() <= mostLineWidth {
		return append(l.Append(code, 0, len(value)), '\n')
	}
	code = append(code, `""`...)
	separator, closing, lines := " +\n\t", "", 0
	for from := 0; from < len(value); {
		to, hash := lineEnd(l, from)
		code = l.Append(append(code, separator...), from, to)
		if from, lines = to, lines+1; closing != "" {
			separator = " +\n\t\t"
		}
		// A group has two lines or more, lest a tool find its parentheses redundant.
		full := lines >= mostGroupLines || lines >= leastGroupLines && hash>>8%usualGroupLines == 0
		if full && len(value)-from > mostLineWidth {
			separator, closing, lines = closing+" +\n\t(", ")", 0
		}
	}
	return append(code, closing+"\n"...)
}

// lineEnd returns the end of the line that starts at from. Of the ends that give a line of a fair
// width, it is the one whose last 32 bytes have the least hash, which it returns too.
func lineEnd(l spell.Literal, from int) (end int, least uint32) {
	var hash uint32
	for i, width := from, 0; i < len(l.Value); {
		spelling, size := l.At(i)
		if width += len(spelling); width > mostLineWidth {
			return end, least
		}
		i += size
		hash = hash<<1 + scramble(uint32(l.Value[i-1]))
		if rank := scramble(hash); width >= leastLineWidth && (end == 0 || rank <= least) {
			end, least = i, rank
		}
	}
	return len(l.Value), least
}

func scramble(x uint32) uint32 {
	x = (x + 1) * 0x9E3779B1
	return (x ^ x>>15) * 0x85EBCA6B
}
