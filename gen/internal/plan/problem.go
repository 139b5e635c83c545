package plan

import (
	"errors"
	"slices"

	"github.com/matchgen/matchgen/spec"
)

// Exact returns nil if an occurrence is just a word of an entry, and else names the option that says otherwise.
func (p *Problem) Exact() error {
	switch {
	case p.Distance != spec.NoDistance || p.Delta != spec.Unlimited || p.Gamma != spec.Unlimited:
		return errors.New("it does not allow a distance")
	case p.Best:
		return errors.New("it does not choose by prefer=best")
	case p.Sequence:
		return errors.New("it does not match sequences")
	case p.Subpattern > 0:
		return errors.New("it does not match subpatterns")
	case slices.ContainsFunc(p.Entries, func(e spec.Entry) bool { return len(e.Items) > 1 }):
		return errors.New(`it does not match "then" chains`)
	}
	return nil
}

// Keywords returns the entries of an exact block of plain literals, or says what else the block has.
// The case, word and prefer options still apply to them.
func (p *Problem) Keywords() ([]string, error) {
	return Shared(p, "keywords", func() ([]string, error) {
		if err := p.Exact(); err != nil {
			return nil, err
		}
		if p.Any != "" || p.IUPAC {
			return nil, errors.New("it does not match wildcards or classes")
		}
		words := make([]string, len(p.Entries))
		for i, e := range p.Entries {
			if e.Items[0].Regexp != nil {
				return nil, errors.New("it does not match regexps")
			}
			words[i] = e.Items[0].Text
		}
		return words, nil
	})
}

// NeedsTrie returns an error for a block of so many plain literals that only an engine built on their
// trie should be tried unasked: any other takes more time and memory to build, and larger tables.
func (p *Problem) NeedsTrie(engine string) error {
	const most = 1 << 16
	words, _ := p.Keywords()
	symbols := 0
	for _, w := range words {
		symbols += len(w)
	}
	if symbols > most && p.Engine != engine {
		return errors.New("a trie holds so many literals in less space")
	}
	return nil
}

type sharedPart struct {
	value any
	err   error
}

// Shared returns the part of a problem that several offers need, and builds it on first use.
// A name always goes with the same type.
func Shared[T any](p *Problem, name string, build func() (T, error)) (T, error) {
	part, ok := p.shared[name]
	if !ok {
		part.value, part.err = build()
		if p.shared == nil {
			p.shared = map[string]sharedPart{}
		}
		p.shared[name] = part
	}
	value, _ := part.value.(T)
	return value, part.err
}
