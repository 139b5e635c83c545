package suite

import (
	"bytes"
	"io"
	"regexp/syntax"
	"slices"
	"sync"

	"github.com/matchgen/matchgen/bench/internal/measure"
	"github.com/matchgen/matchgen/bench/internal/workload"
	"github.com/matchgen/matchgen/runtime"
)

func scanners(c *Config) ([]measure.Table, error) {
	like := measure.Table{Title: "Scanner"}
	like.Note = "The scanner reads a bytes.Reader. Its peer searches the text in memory, " +
		"and also reads it through a buffer of 64 KiB, so that both pay for the copy."
	buffer := make([]byte, 64<<10)
	return c.tablePerSet(like, func(w *workload.Workload) []measure.Row {
		scanner := ours("Scanner", w.Spec(), func(m *runtime.Matcher) int {
			if w.Overlapping() {
				return drain(m.OverlappingScanner(bytes.NewReader(w.Text)))
			}
			return drain(m.Scanner(bytes.NewReader(w.Text)))
		})
		inMemory := ours("search and copy", w.Spec(), func(m *runtime.Matcher) int {
			for r := bytes.NewReader(w.Text); ; {
				if _, err := r.Read(buffer); err == io.EOF {
					return count(m, w)
				}
			}
		})
		r := row(w, scanner, inMemory)
		r.Family = ""
		return []measure.Row{r}
	})
}

// drain counts a scanner's matches. An error gives -1, which no row wants.
func drain(s *runtime.Scanner) (n int) {
	for s.Scan() {
		n++
	}
	if s.Err() != nil {
		return -1
	}
	return n
}

func parallel(c *Config) ([]measure.Table, error) {
	const size = 32 << 20
	like := measure.Table{Title: "AllParallel on two cores"}
	like.Note = "The compute-bound workloads whose matches have a longest length: " +
		"sets of 100 or more keywords, regexps and approximate patterns. Each text is repeated to at least 32 MiB. " +
		"Two halves is what the machine allows: each core counts in half of the text, and no match is passed on."
	return c.tablePerSet(like, func(w *workload.Workload) []measure.Row {
		if w.Kind == workload.Literal || w.Kind == workload.Keywords && len(w.Patterns) < 100 ||
			w.Kind == workload.Regex && !isBounded(w.Regexp()) {
			return nil
		}
		copies := (size-1)/len(w.Text) + 1
		text := sync.OnceValue(func() []byte { return bytes.Repeat(w.Text, copies) })
		halves := ours("two halves", w.Spec(), func(m *runtime.Matcher) int {
			middle, other := len(text())/2, make(chan int)
			go func() { other <- m.Count(text()[:middle]) }()
			return m.Count(text()[middle:]) + <-other
		})
		halves.Unchecked, halves.Aside = true, true
		return []measure.Row{{Name: w.Name, Size: copies * len(w.Text), Contenders: []measure.Contender{
			ours("AllParallel", w.Spec(), func(m *runtime.Matcher) (n int) {
				for range m.AllParallel(text(), 2) {
					n++
				}
				return n
			}),
			ours("All", w.Spec(), func(m *runtime.Matcher) (n int) {
				for range m.All(text()) {
					n++
				}
				return n
			}),
			halves,
		}}}
	})
}

func isBounded(source string) bool {
	var repeats func(*syntax.Regexp) bool
	repeats = func(re *syntax.Regexp) bool {
		return re.Op == syntax.OpStar || re.Op == syntax.OpPlus || slices.ContainsFunc(re.Sub, repeats)
	}
	re, err := syntax.Parse(source, syntax.Perl)
	return err == nil && !repeats(re.Simplify())
}
