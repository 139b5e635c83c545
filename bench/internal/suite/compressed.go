package suite

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"sync"

	"github.com/matchgen/matchgen/bench/internal/measure"
	"github.com/matchgen/matchgen/runtime/mpm"
)

// A compressedText is made only when a row needs it.
type compressedText struct {
	name  string
	size  int
	plain func() []byte
	text  func() *mpm.Text
}

func newCompressedText(name string, size int, plain func() []byte) compressedText {
	plain = sync.OnceValue(plain)
	return compressedText{name, size, plain, sync.OnceValue(func() *mpm.Text { return mpm.Compress(plain()) })}
}

func compressed(c *Config) ([]measure.Table, error) {
	english, err := c.builtin.File("english")
	if err != nil {
		return nil, err
	}
	const blocksSize, blockSize, distinctBlocks = 256 << 20, 4 << 10, 128
	texts := []compressedText{
		newCompressedText("blocks", blocksSize, func() []byte {
			random, text := rand.New(rand.NewPCG(11, 12)), make([]byte, 0, blocksSize)
			for len(text) < blocksSize {
				text = append(text, english[blockSize*random.IntN(distinctBlocks):][:blockSize]...)
			}
			return text
		}),
		newCompressedText("english", len(english), func() []byte { return english }),
	}
	tables := []measure.Table{
		{Title: "Compression", Note: "Blocks is 256 MiB, drawn at random from 128 pieces of English of 4 KiB each. " +
			"The count is the size of the .mpm file."},
		{
			Title: "Search of compressed text",
			Note:  "Speeds are of the plain text. The peer is OverlappingScanner on Text.Reader.",
		},
		{Title: "Search far past memory", PerCall: true, Note: "A pattern of 2^30 bytes in a text of 2^60."},
	}
	for _, t := range texts {
		tables[0].Rows = append(tables[0].Rows, t.compressionRow())
		tables[1].Rows = append(tables[1].Rows,
			t.searchRow("literal", `"refrangible"`),
			t.searchRow("long-literal", fmt.Sprintf("%q", english[100_001:][:2000])),
			t.searchRow("keywords", `"violet"; "indigo"; "blue"; "green"; "yellow"; "orange"; "scarlet"`),
			t.searchRow("regexp", "regexp `[0-9]{1,4} (?:Inch|Feet|Degrees)`"))
	}
	// The Thue-Morse word of 2^k letters occurs in that of 2^60 as often as ab does in that of 2^(61-k).
	tables[2].Rows = []measure.Row{
		hugeRow("huge-run", false, 1<<60-1<<30+1),
		hugeRow("huge-thue-morse", true, (1<<31+1)/3),
	}
	return c.selected(tables...), nil
}

// A byteCounter is a writer that keeps only the size.
type byteCounter int

func (n *byteCounter) Write(data []byte) (int, error) {
	*n += byteCounter(len(data))
	return len(data), nil
}

func (t compressedText) compressionRow() measure.Row {
	file := sync.OnceValue(func() []byte {
		var out bytes.Buffer
		t.text().Encode(&out) // a bytes.Buffer never fails
		return out.Bytes()
	})
	others := []measure.Contender{
		measure.Ready("Compress alone", func() int { return int(mpm.Compress(t.plain()).Len()) }),
		measure.Ready("Decode and WriteTo", func() int {
			text, _ := mpm.Decode(bytes.NewReader(file())) // Want has checked it
			n, _ := text.WriteTo(new(byteCounter))
			return int(n)
		}),
	}
	for i := range others {
		others[i].Unchecked, others[i].Aside = true, true
	}
	return measure.Row{
		Name: t.name, Size: t.size,
		Want: func() (int, error) {
			text, err := mpm.Decode(bytes.NewReader(file()))
			if err != nil {
				return 0, err
			}
			restored := make([]byte, text.Len())
			if _, err := io.ReadFull(text.Reader(), restored); err != nil || !bytes.Equal(restored, t.plain()) {
				return 0, errors.Join(fmt.Errorf("%s does not survive compression", t.name), err)
			}
			return len(file()), nil
		},
		Remark: func() string {
			var size byteCounter
			zip := gzip.NewWriter(&size)
			zip.Write(t.plain())
			zip.Close()
			percent := func(n int) string { return measure.Figure(100 * float64(n) / float64(t.size)) }
			return fmt.Sprintf("of %s bytes, .mpm leaves %s%% and gzip %s%%.",
				measure.Count(t.size), percent(len(file())), percent(int(size)))
		},
		Contenders: append([]measure.Contender{measure.Ready("Compress and Encode", func() int {
			var size byteCounter
			mpm.Compress(t.plain()).Encode(&size)
			return int(size)
		})}, others...),
	}
}

func (t compressedText) searchRow(name, entries string) measure.Row {
	spec := "pattern M (compressed) { " + entries + " }\n"
	return measure.Row{Name: t.name + "-" + name, Family: t.name, Size: t.size, Contenders: []measure.Contender{
		ours("CountCompressed", spec, func(m *mpm.Matcher) int { return int(m.CountCompressed(t.text())) }),
		ours("decompress and scan", spec, func(m *mpm.Matcher) int {
			return drain(m.OverlappingScanner(t.text().Reader()))
		}),
	}}
}

// hugeRow searches the Thue-Morse word, or else a run of one letter, for a prefix of itself.
func hugeRow(name string, thueMorse bool, want int64) measure.Row {
	prefix := func(power int) (*mpm.Text, error) {
		rules := []mpm.Rule{mpm.Letter('a'), mpm.Letter('a')}
		if thueMorse {
			rules[1] = mpm.Letter('b')
		}
		for k := range power {
			rules = append(rules, mpm.Pair(2*k, 2*k+1), mpm.Pair(2*k+1, 2*k))
		}
		return mpm.FromRules(rules[:len(rules)-1])
	}
	search := measure.Contender{Name: "Search", Prepare: func(measure.Generated) (measure.Pass, error) {
		text, textErr := prefix(60)
		pattern, patternErr := prefix(30)
		return func() int { return int(mpm.Search(text, pattern).Count()) }, errors.Join(textErr, patternErr)
	}}
	return measure.Row{
		Name:       name,
		Size:       1,
		Want:       func() (int, error) { return int(want), nil },
		Contenders: []measure.Contender{search},
	}
}
