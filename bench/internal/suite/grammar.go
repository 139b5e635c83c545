package suite

import (
	"fmt"
	"iter"
	"regexp"
	"unicode/utf8"

	"github.com/matchgen/matchgen/bench/internal/measure"
)

// A grammarWorkload has a regexp for each reported production, to confirm the count.
type grammarWorkload struct {
	name, text, productions string
	regexps                 []string
}

var grammarWorkloads = []grammarWorkload{
	{"grammar-word", "english", `Word -> "Refrangibility"`, []string{`Refrangibility`}},
	{"grammar-phrases", "english", `
		Phrase -> "Refraction of " thing | "Reflexion of " thing
		thing -> "the " thing | "Light" | "Rays" | "Prism" | "Glass"`,
		[]string{`Refraction of (the )*(Light|Rays|Prism|Glass)`, `Reflexion of (the )*(Light|Rays|Prism|Glass)`}},
	{"grammar-suffixes", "english", `
		Word -> [a-z] rest
		rest -> [a-z] rest | "tion" | "ness"`,
		[]string{`[a-z]+(tion|ness)`}},
	{"grammar-numbers", "source", `
		Hex -> "0x" [0-9a-f] hex
		Int -> [1-9] digits | "0"
		hex -> "" | [0-9a-f] hex
		digits -> "" | [0-9] digits`,
		[]string{`0x[0-9a-f]`, `[1-9]`, `0`}},
	{"grammar-repeats", "dna", `
		Repeat -> "GATTACA" more
		more -> "CA" more | "TG" more | "TT"`,
		[]string{`GATTACA(CA|TG)*TT`}},
}

type starter interface {
	Starts(text []byte) iter.Seq2[int, int]
}

func grammars(c *Config) ([]measure.Table, error) {
	t := measure.Table{Title: "Starts, by each grammar engine"}
	for _, w := range grammarWorkloads {
		if !c.run.MatchString(w.name) {
			continue
		}
		text, err := c.builtin.File(w.text)
		if err != nil {
			return nil, err
		}
		r := measure.Row{Name: w.name, Size: len(text), Want: func() (int, error) { return w.plainCount(text), nil }}
		for _, engine := range []string{"auto", "recursive", "reverse", "trie", "shift"} {
			spec := fmt.Sprintf("grammar M (engine=%s) {\n%s\n}\n", engine, w.productions)
			r.Contenders = append(r.Contenders, ours(engine, spec, func(g starter) (n int) {
				for range g.Starts(text) {
					n++
				}
				return n
			}))
		}
		t.Rows = append(t.Rows, r)
	}
	return []measure.Table{t}, nil
}

func (w *grammarWorkload) plainCount(text []byte) (n int) {
	for _, source := range w.regexps {
		re := regexp.MustCompile(source)
		for rest := text; ; n++ {
			found := re.FindIndex(rest)
			if found == nil {
				break
			}
			_, width := utf8.DecodeRune(rest[found[0]:])
			rest = rest[found[0]+width:]
		}
	}
	return n
}
