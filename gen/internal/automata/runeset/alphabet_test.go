package runeset_test

import (
	"regexp/syntax"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/gen/internal/automata/runeset"
	"github.com/matchgen/matchgen/gen/internal/pack"
)

func class(t *testing.T, source string) runeset.Set {
	re, err := syntax.Parse(source, syntax.Perl)
	require.NoError(t, err)
	return re.Rune
}

func TestAlphabetAgreesWithItsPartition(t *testing.T) {
	var many []runeset.Set
	for r := rune(0x4E00); r < 0x5400; r += 2 {
		many = append(many, runeset.Of(r))
	}
	letters := runeset.Split([]runeset.Set{class(t, `\pL`), class(t, `\p{Nd}`), class(t, `\pM`)}, false)
	for _, p := range []*runeset.Partition{
		letters, letters.Merge([]int{0, 1, 1, 0}), runeset.Split(many, false),
		runeset.Split([]runeset.Set{runeset.Of('a')}, false), runeset.Split([]runeset.Set{runeset.Of(unicode.MaxRune)}, false),
	} {
		a := p.Alphabet()
		for number, set := range p.Classes {
			for _, r := range set {
				if text := string(r); utf8.ValidRune(r) {
					at, _ := a.At(text, 0)
					before, _ := a.Before(text, len(text))
					require.Equal(t, [3]int{number, number, number}, [3]int{at, before, p.ClassOf(r)}, "%U", r)
				}
			}
		}
	}
	require.Less(t, pack.SourceSize(letters.Alphabet()), 30_000)
}
