package find

import (
	"bytes"
	"fmt"
	"io"
	"regexp"
	"slices"
	"unicode/utf8"

	"github.com/matchgen/matchgen/internal/fasta"
	"github.com/matchgen/matchgen/runtime"
)

// notes tell of inputs whose answers are probably not the ones that the user is after.
type notes struct {
	out        io.Writer
	onTerminal bool
	sawSpan    bool // a match has held a line break
	given      map[string]bool
	last       sample
}

// note gives each piece of advice once in a run, after the output that it is about.
func (f *finder) note(in *input, advice string) {
	n := &f.notes
	if n.given[advice] || f.quiet {
		return
	}
	if n.given == nil {
		n.given = map[string]bool{}
	}
	n.given[advice] = true
	f.out.Flush() // an error stays for the next Flush
	fmt.Fprintf(n.out, "matchgen: hint: %s %s\n", in.name, advice)
}

// A sample is the start of an input, copied as the search reads it.
type sample struct {
	input   io.Reader
	text    []byte
	partial bool // the input went on
}

const sampleSize = 128 << 10

// sample makes an input fill a sample, which is good until the next call.
func (n *notes) sample(in *input) *sample {
	n.last = sample{input: in.Reader, text: n.last.text[:0]}
	in.Reader = &n.last
	return &n.last
}

func (s *sample) Read(p []byte) (int, error) {
	n, err := s.input.Read(p)
	room := sampleSize - len(s.text)
	s.text, s.partial = append(s.text, p[:min(n, room)]...), s.partial || n > room
	return n, err
}

// otherArchives are the magic numbers of formats that hide their text and that find does not unpack.
var otherArchives = map[string]string{
	"\xfd7zXZ\x00": "xz", "BZh9": "bzip2", "PK\x03\x04": "zip", "\x04\x22\x4d\x18": "lz4", "7z\xbc\xaf\x27\x1c": "7z",
}

// unmarkedUTF16 matches ASCII text in either byte order.
var unmarkedUTF16 = regexp.MustCompile(`\A\x00?(?:[\t\n\r -~]\x00){6}`)

// advise looks at the sample of an input that has been searched.
func (f *finder) advise(in *input, s *sample, found bool) {
	if f.raw || f.fasta {
		return
	}
	if fasta.LooksLike(s.text) {
		f.note(in, "looks like FASTA or FASTQ; -fasta searches its sequences, also across line breaks")
		return
	}
	if !f.plan.Matcher.Bytes {
		f.adviseOnEncoding(in, s, found)
	}
	if f.byLine && bytes.Count(s.text, []byte("\r")) > 1 && !bytes.Contains(s.text, lineBreak) {
		f.note(in, "has CR for line breaks, and a line ends only at LF or CRLF")
	}
	if !f.byLine && f.notes.onTerminal && f.differsByLine(s) {
		f.note(in, "was searched as one text; -lines searches each line by itself, which can give other answers")
	}
}

func (f *finder) adviseOnEncoding(in *input, s *sample, found bool) {
	for magic, format := range otherArchives {
		if !found && bytes.HasPrefix(s.text, []byte(magic)) {
			f.note(in, "is packed with "+format+", which find does not unpack")
			return
		}
	}
	switch {
	case unmarkedUTF16.Match(s.text[:min(len(s.text), 16)]):
		f.note(in, "looks like UTF-16 with no byte-order mark, and was searched as UTF-8; convert it with iconv")
	case !f.shape.spelling.nonASCII || bytes.IndexByte(s.text, 0) >= 0:
	case !utf8.Valid(s.wholeLines()):
		f.note(in, "is not UTF-8; if it is in a legacy code page such as Windows-1252, convert it with iconv")
	case f.shape.spelling.composed != f.shape.spelling.decomposed:
		f.adviseOnAccents(in, s.wholeLines())
	}
}

// adviseOnAccents is for a block that writes its accents in one way only.
func (f *finder) adviseOnAccents(in *input, text []byte) {
	const enough = 16 << 10 // normalizing is far slower than searching
	var its spelling
	its.add(string(text[:min(len(text), enough)]))
	switch block := f.shape.spelling; {
	case block.composed && its.decomposed && !its.composed:
		f.note(in, "has decomposed accents (NFD), which the block's composed ones (NFC) do not match")
	case block.decomposed && its.composed && !its.decomposed:
		f.note(in, "has composed accents (NFC), which the block's decomposed ones (NFD) do not match")
	}
}

// wholeLines leaves out a line that the end of the sample cuts.
func (s *sample) wholeLines() []byte {
	if s.partial {
		return s.text[:bytes.LastIndexByte(s.text, '\n')+1]
	}
	return s.text
}

// differsByLine reports whether -lines would select something else in the sample, or may do so after it.
func (f *finder) differsByLine(s *sample) bool {
	text, endsAtCR := s.wholeLines(), f.shape.endAnchor && bytes.Contains(s.text, []byte("\r\n"))
	if f.shape.staysInLines() && !endsAtCR {
		return false
	}
	if s.partial && (f.shape.textAnchor || endsAtCR || f.notes.sawSpan) {
		return true
	}
	var whole []runtime.Match
	f.matches(text, func(m runtime.Match) bool {
		whole = append(whole, m)
		return true
	})
	if f.byMatch() {
		return !f.sameMatchesByLine(text, whole)
	}
	at := 0
	for line := range bytes.Lines(text) {
		for len(whole) > 0 && whole[0].Start < at && whole[0].End <= at {
			whole = whole[1:]
		}
		at += len(line)
		touched := len(whole) > 0 && (whole[0].Start < at || !bytes.HasSuffix(line, lineBreak))
		if touched != f.plan.Matcher.Contains(withoutBreak(line)) {
			return true
		}
	}
	return false
}

func (f *finder) sameMatchesByLine(text []byte, whole []runtime.Match) bool {
	var byLine []runtime.Match
	at := 0
	for line := range bytes.Lines(text) {
		f.matches(withoutBreak(line), func(m runtime.Match) bool {
			m.Start, m.End = m.Start+at, m.End+at
			byLine = append(byLine, m)
			return true
		})
		at += len(line)
	}
	isEmpty := func(m runtime.Match) bool { return m.Start == m.End }
	return slices.Equal(slices.DeleteFunc(whole, isEmpty), slices.DeleteFunc(byLine, isEmpty))
}
