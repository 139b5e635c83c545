package released

import "github.com/matchgen/matchgen/runtime"

// An outcome is the next match of a search or, failing that, an offset before which none starts.
// With no more than four fields, the compiler keeps it in registers.
type outcome struct {
	Pattern    int
	Start, End int // with no match, Start is that offset; it is past the text if none is left
	found      bool
}

func clearBefore(offset int) outcome { return outcome{Start: offset} }

// matchOf returns the match that a reporting state of Forward stands for.
func (p *Program) matchOf(state, start, end int) outcome {
	return outcome{p.Patterns.At(p.report(p.Forward, state)), start, end, true}
}

func (o outcome) match() runtime.Match {
	return runtime.Match{Pattern: o.Pattern, Start: o.Start, End: o.End}
}

func (o outcome) result() (runtime.Match, bool) {
	if !o.found {
		return runtime.Match{}, false
	}
	return o.match(), true
}
