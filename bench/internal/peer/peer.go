// Package peer runs workloads on other libraries. Hyperscan, PCRE2 and edlib need cgo and the build
// tags of their names; each counts in C, so that no match pays for a call back into Go.
package peer

import (
	"bytes"
	"regexp"

	"github.com/coregx/ahocorasick"

	"github.com/matchgen/matchgen/bench/internal/cache"
	"github.com/matchgen/matchgen/bench/internal/measure"
	"github.com/matchgen/matchgen/bench/internal/workload"
)

// Throughput returns the peers in this build that can count a workload.
func Throughput(w *workload.Workload, results cache.Dir) []measure.Contender {
	peers := append(Hyperscan(w, results), Edlib(w)...)
	switch {
	case w.Kind == workload.Regex || w.Fold:
		peers = append(peers, measure.Contender{Name: "regexp", Prepare: func(measure.Generated) (measure.Pass, error) {
			re, err := regexp.Compile(w.Regexp())
			return func() int { return len(re.FindAllIndex(w.Text, -1)) }, err
		}})
	case w.Kind == workload.Literal:
		literal := []byte(w.Patterns[0])
		peers = append(peers, measure.Ready("bytes", func() int { return bytes.Count(w.Text, literal) }))
	case w.Kind == workload.Keywords:
		peers = append(peers, measure.Contender{Name: "coregx", Prepare: func(measure.Generated) (measure.Pass, error) {
			a, err := Coregx(w.Patterns)
			return func() int { return len(a.FindAllOverlapping(w.Text)) }, err
		}})
	}
	return append(peers, ceiling(w.Text)...)
}

// Coregx builds the automaton of github.com/coregx/ahocorasick.
func Coregx(words []string) (*ahocorasick.Automaton, error) {
	return ahocorasick.NewBuilder().AddStrings(words).Build()
}

// ceiling looks for a byte that text lacks, which is as fast as one core can read it.
func ceiling(text []byte) []measure.Contender {
	for c := 255; c >= 0; c-- {
		if bytes.IndexByte(text, byte(c)) < 0 {
			scan := measure.Ready("IndexByte", func() int { return bytes.IndexByte(text, byte(c)) })
			scan.Unchecked, scan.Aside = true, true
			return []measure.Contender{scan}
		}
	}
	return nil
}
