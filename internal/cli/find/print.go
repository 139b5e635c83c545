package find

import (
	"bufio"
	"bytes"
	"encoding/json"
	"strconv"
	"unicode/utf8"

	"github.com/matchgen/matchgen/internal/spell"
	"github.com/matchgen/matchgen/runtime"
)

// The colours are grep's.
const (
	matchColor     = "01;31"
	nameColor      = "35"
	numberColor    = "32"
	separatorColor = "36"
)

// A printer writes the output of find. The first error stays in the writer, for Flush to return.
type printer struct {
	*bufio.Writer
	color, names, numbers bool
}

func (p *printer) paint(color string, text []byte) {
	if !p.color || color == "" || len(text) == 0 {
		p.Write(text)
		return
	}
	p.WriteString("\x1b[" + color + "m\x1b[K")
	p.Write(text)
	p.WriteString("\x1b[m\x1b[K")
}

func (p *printer) field(color, text string) {
	if !p.color {
		p.WriteString(text)
		p.WriteByte(':')
		return
	}
	p.paint(color, []byte(text))
	p.paint(separatorColor, []byte(":"))
}

// err returns the first error of the output, as an empty write does.
func (p *printer) err() error {
	_, err := p.Write(nil)
	return err
}

// prefix starts a line of output.
func (p *printer) prefix(name string, line int) {
	if p.names {
		p.field(nameColor, name)
	}
	if p.numbers && p.color {
		p.field(numberColor, strconv.Itoa(line))
	} else if p.numbers {
		p.Write(append(strconv.AppendInt(p.AvailableBuffer(), int64(line), 10), ':'))
	}
}

// finishLine prints the end of a line, and a line break if it has none.
func (p *printer) finishLine(text []byte) {
	if p.Write(text); !bytes.HasSuffix(text, lineBreak) {
		p.WriteByte('\n')
	}
}

func (p *printer) onlyMatch(name string, line int, text []byte) {
	p.prefix(name, line)
	p.paint(matchColor, text)
	p.WriteByte('\n')
}

func (p *printer) fileName(name string) {
	p.paint(nameColor, []byte(name))
	p.WriteByte('\n')
}

func (p *printer) count(name string, count uint64, asJSON bool) {
	if asJSON {
		p.encoder().Encode(struct {
			File  string `json:"file"`
			Count uint64 `json:"count"`
		}{name, count})
		return
	}
	if p.names {
		p.field(nameColor, name)
	}
	p.WriteString(strconv.FormatUint(count, 10) + "\n")
}

type jsonMatch struct {
	File     string `json:"file"`
	Line     int    `json:"line"`
	Start    int64  `json:"start"`
	End      int64  `json:"end"`
	Pattern  int    `json:"pattern"`
	Name     string `json:"name"`
	Distance int    `json:"distance"`
	Text     string `json:"text"`
	Bytes    []byte `json:"bytes,omitempty"` // only if Text cannot hold them
}

// printMatch prints a match by itself. Its offsets count from an offset of the input.
func (f *finder) printMatch(in *input, line int, offset int64, m runtime.Match, text []byte) {
	if !f.json {
		if len(text) > 0 {
			f.out.onlyMatch(in.name, line, text)
		}
		return
	}
	offset += in.skipped
	record := jsonMatch{
		File: in.name, Line: line, Start: offset + int64(m.Start), End: offset + int64(m.End),
		Pattern: m.Pattern, Name: f.plan.Matcher.Name(m.Pattern), Distance: m.Distance, Text: string(text),
	}
	if !utf8.Valid(text) {
		record.Bytes = text
	}
	f.out.encoder().Encode(record)
}

// A site is a match in the sequence of a record.
type site struct {
	Start    int    `json:"start"`
	End      int    `json:"end"`
	Pattern  int    `json:"pattern"`
	Name     string `json:"name"`
	Strand   string `json:"strand"`
	Distance int    `json:"distance"`
}

// bed prints a line of BED6, whose score is the distance.
func (p *printer) bed(record []byte, s site) {
	line := append(append(p.AvailableBuffer(), record...), '\t')
	line = append(strconv.AppendInt(line, int64(s.Start), 10), '\t')
	line = append(strconv.AppendInt(line, int64(s.End), 10), '\t')
	line = append(append(line, spell.Visible(s.Name)...), '\t')
	line = append(strconv.AppendInt(line, int64(s.Distance), 10), '\t')
	p.Write(append(append(line, s.Strand...), '\n'))
}

func (p *printer) jsonSite(file string, record []byte, s site, text []byte) {
	p.encoder().Encode(struct {
		File   string `json:"file"`
		Record string `json:"record"`
		site
		Text string `json:"text"`
	}{file, string(record), s, string(text)})
}

func (p *printer) encoder() *json.Encoder {
	e := json.NewEncoder(p.Writer)
	e.SetEscapeHTML(false)
	return e
}
