package find

import (
	"bytes"
	"io"
	"os"
)

// A window is the part of an input that may still be printed. Its offsets are those of the input.
type window struct {
	buffer  []byte
	start   int
	midLine bool // the text so far ends inside a line

	numbered bool
	counted  int // the offset that breaks holds for
	breaks   int
}

func (w *window) end() int { return w.start + len(w.buffer) }

func (w *window) slice(from, to int) []byte { return w.buffer[from-w.start : to-w.start] }

func (w *window) append(text []byte) {
	if len(text) > 0 {
		w.buffer, w.midLine = append(w.buffer, text...), text[len(text)-1] != '\n'
	}
}

// discard lets go of the text before an offset, once that frees as much as it moves.
func (w *window) discard(offset int) {
	if n := offset - w.start; n >= len(w.buffer)-n {
		if w.counted < offset {
			w.lineAt(offset)
		}
		w.buffer, w.start = w.buffer[:copy(w.buffer, w.buffer[n:])], offset
	}
}

// lineAt returns the number of the line at an offset, if the window is numbered.
func (w *window) lineAt(offset int) int {
	switch {
	case !w.numbered:
	case offset >= w.counted:
		w.breaks += bytes.Count(w.slice(w.counted, offset), lineBreak)
	default:
		w.breaks -= bytes.Count(w.slice(offset, w.counted), lineBreak)
	}
	w.counted = offset
	return w.breaks + 1
}

// A lineWriter prints each line that a match touches, in pieces as the text arrives.
type lineWriter struct {
	text *window
	name string
	out  *printer // nil to count only

	at        int  // the text before it is printed or passed over
	open      bool // the line that holds at is being printed
	lineStart int  // of that line, if it is not
	head      lineHead
	count     uint64
}

// maxHeldLine is the most of a line with no match yet that stays in memory.
const maxHeldLine = 1 << 20

// match prints the lines up to the end of the next match.
func (w *lineWriter) match(start, end int) {
	if start >= w.at {
		w.advance(start)
		w.begin()
	}
	for w.at < end {
		w.begin()
		w.continueLine(end, matchColor)
	}
}

// advance moves over text that holds no match.
func (w *lineWriter) advance(to int) {
	if w.open && w.at < to {
		w.continueLine(to, "")
	}
	if w.at < to {
		if i := bytes.LastIndexByte(w.text.slice(w.at, to), '\n'); i >= 0 {
			w.lineStart, w.head.size = w.at+i+1, 0
		}
		w.at = to
	}
}

// begin prints the current line as far as at, unless it is open already.
func (w *lineWriter) begin() {
	if w.open {
		return
	}
	w.open = true
	if w.count++; w.out != nil {
		w.out.prefix(w.name, w.text.lineAt(w.at))
		from := w.lineStart + w.head.size
		w.head.moveTo(w.out, w.lineStart)
		w.out.Write(w.text.slice(from, w.at))
	}
}

// continueLine prints the open line up to an offset, or to its end if that comes first.
func (w *lineWriter) continueLine(to int, color string) {
	text, _, ends := bytes.Cut(w.text.slice(w.at, to), lineBreak)
	if w.at += len(text); w.out != nil {
		w.out.paint(color, text)
	}
	if ends {
		w.at++
		w.endLine()
	}
}

func (w *lineWriter) endLine() {
	if w.open, w.lineStart = false, w.at; w.out != nil {
		w.out.WriteByte('\n')
	}
}

// catchUp prints what it can, given that no match to come starts before decided.
// It returns the offset from which it still needs the text.
func (w *lineWriter) catchUp(decided int) int {
	w.advance(decided)
	if w.open && (w.out == nil || !w.out.color) { // then no later match changes how the line looks
		w.continueLine(w.text.end(), "")
	}
	if w.open || w.out == nil {
		return w.at
	}
	if from := w.lineStart + w.head.size; w.at-from > maxHeldLine {
		w.head.add(w.text.slice(from, w.at))
	}
	return w.lineStart + w.head.size
}

// finish ends the last line, and returns the number of lines with a match.
func (w *lineWriter) finish() uint64 {
	if w.advance(w.text.end()); w.open {
		w.endLine()
	}
	return w.count
}

// A lineHead is the start of a line that is too long for memory. A file can give it again; from a
// pipe it is set aside in a temporary file.
type lineHead struct {
	size  int
	file  io.ReaderAt // the input, if it is no pipe
	spill *os.File
	lost  bool
}

// maxSpill keeps an endless line from filling the disk.
const maxSpill = 1 << 30

func (h *lineHead) add(text []byte) {
	at := h.size
	if h.size += len(text); h.file != nil {
		return
	}
	if h.spill == nil {
		if h.spill, _ = os.CreateTemp("", "matchgen"); h.spill != nil {
			os.Remove(h.spill.Name()) // where an open file can go, not even a kill leaves it behind
		}
	}
	if h.lost = h.lost && at > 0 || h.spill == nil || h.size > maxSpill; !h.lost {
		_, err := h.spill.WriteAt(text, int64(at))
		h.lost = err != nil
	}
}

// moveTo prints and forgets the head of the line that starts at the given offset of the input.
func (h *lineHead) moveTo(out io.Writer, lineStart int) {
	if h.size == 0 {
		return
	}
	source := h.file
	if source == nil {
		source, lineStart = h.spill, 0
	}
	if !h.lost {
		_, err := io.CopyN(out, io.NewSectionReader(source, int64(lineStart), int64(h.size)), int64(h.size))
		h.lost = err != nil
	}
	if h.lost {
		io.WriteString(out, "[...]")
	}
	h.size, h.lost = 0, false
}

func (h *lineHead) close() {
	if h.spill != nil {
		h.spill.Close()
		os.Remove(h.spill.Name())
	}
}
