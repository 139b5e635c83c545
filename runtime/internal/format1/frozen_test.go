package format1

import (
	"maps"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/internal/testutil/blocktest"
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/grammar"
	"github.com/matchgen/matchgen/runtime/mpm"
)

const line = "a needle in a haystack, at the café: ACCTTTGCAGTGGTGAATTTCAGG. "

var grammars = map[string]*grammar.Matcher{"Recursive": Recursive, "Reverse": Reverse, "Trie": Trie, "Shift": Shift}

func TestMatchersAnswerAsNewOnesDo(t *testing.T) {
	frozen := map[string]*runtime.Matcher{
		"Short": Short, "Probes": Probes, "Sampled": Sampled, "Teddy": Teddy, "Hashed": Hashed, "Dense": Dense, "Compact": Compact,
		"QGram": QGram, "BoyerMoore": BoyerMoore, "CommentzWalter": CommentzWalter, "DeadZone": DeadZone,
		"DFA": DFA, "NFA": NFA, "Union": Union, "Pieces": Pieces, "Mismatches": Mismatches, "Lanes": Lanes, "Myers": Myers,
		"Compare": Compare, "Items": Items, "Forward": Forward, "Backward": Backward, "Packed": Packed.Matcher,
	}
	for name, g := range grammars {
		frozen[name] = g.Matcher
	}
	blocktest.CheckFrozen(t, "testdata/frozen.match", frozen, line)
}

func TestGrammarsAndCompressedText(t *testing.T) {
	for name, g := range grammars {
		require.Equal(t, map[int]int{2: 0}, maps.Collect(g.StartsString(line)), name)
	}
	require.EqualValues(t, 100, Packed.CountCompressed(mpm.Compress([]byte(strings.Repeat(line, 100)))))
}

func TestSelectors(t *testing.T) {
	root := &node{op: add, kids: []*node{{op: add, kids: []*node{{}, {}}}, {small: true}}}
	for _, cost := range []func(int) (int, bool){Burs.Label(root).Cost, DP.Label(root).Cost, Watson.Label(root).Cost} {
		got, ok := cost(BursReg)
		require.True(t, ok)
		require.Equal(t, 4, got)
	}
}
