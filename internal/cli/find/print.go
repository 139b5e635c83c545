package find

import (
	"bufio"
	"encoding/json"
	"strconv"
	"unicode/utf8"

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
	p.paint(color, []byte(text))
	p.paint(separatorColor, []byte(":"))
}

// prefix starts a line of output.
func (p *printer) prefix(name string, line int) {
	if p.names {
		p.field(nameColor, name)
	}
	if p.numbers {
		p.field(numberColor, strconv.Itoa(line))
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
	Start    int    `json:"start"`
	End      int    `json:"end"`
	Pattern  int    `json:"pattern"`
	Name     string `json:"name"`
	Distance int    `json:"distance"`
	Text     string `json:"text"`
	Bytes    []byte `json:"bytes,omitempty"` // only if Text cannot hold them
}

func (p *printer) jsonMatch(file string, line int, m runtime.Match, entry string, text []byte) {
	record := jsonMatch{file, line, m.Start, m.End, m.Pattern, entry, m.Distance, string(text), nil}
	if !utf8.Valid(text) {
		record.Bytes = text
	}
	p.encoder().Encode(record)
}

func (p *printer) encoder() *json.Encoder {
	e := json.NewEncoder(p.Writer)
	e.SetEscapeHTML(false)
	return e
}
