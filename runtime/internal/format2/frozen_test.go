package format2

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/internal/testutil/blocktest"
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/runtime/grammar"
	"github.com/matchgen/matchgen/runtime/mpm"
)

const line = "a needle in a haystack, at the café: ACCTTTGCAGTGGTGAATTTCAGG. "

func TestMatchersAnswerAsNewOnesDo(t *testing.T) {
	blocktest.CheckFrozen(t, "testdata/frozen.match", map[string]*runtime.Matcher{
		"Short": Short, "Probes": Probes, "Whole": Whole, "Sampled": Sampled, "Teddy": Teddy, "Common": Common,
		"Words": Words, "Hashed": Hashed, "Dense": Dense, "Compact": Compact, "QGram": QGram,
		"BoyerMoore": BoyerMoore, "CommentzWalter": CommentzWalter, "DeadZone": DeadZone,
		"Packed": Packed.Matcher, "Inner": Inner, "Head": Head, "Tail": Tail, "Runs": Runs, "Nested": Nested,
		"Scanning": Scanning, "Wide": Wide, "Lazy": Lazy, "Worded": Worded, "Choice": Choice, "Rules": Rules,
		"Migrated": Migrated.Matcher(), "Plain": Plain.Matcher(), "Tokens": Tokens, "Simulated": Simulated,
		"Pieces": Pieces, "Chain": Chain, "Mismatches": Mismatches, "Lanes": Lanes, "Myers": Myers,
		"Compare": Compare, "Guide": Guide, "Barcodes": Barcodes, "Genes": Genes, "Items": Items,
		"Forward": Forward, "Backward": Backward, "Exact": Exact,
		"Recursive": Recursive.Matcher, "Reverse": Reverse.Matcher, "Trie": Trie.Matcher, "Shift": Shift.Matcher,
		"Anchored": Anchored.Matcher,
	}, line)
}

func TestOtherMethods(t *testing.T) {
	for _, g := range []*grammar.Matcher{Recursive, Reverse, Trie, Shift} {
		require.Equal(t, map[int]int{2: 0}, maps.Collect(g.StartsString(line)))
	}
	require.EqualValues(t, 100, Packed.CountCompressed(mpm.Compress([]byte(strings.Repeat(line, 100)))))

	require.Equal(t, "needle!", Migrated.ReplaceAllString("a needle", "$what!"))
	prefix, complete := Plain.LiteralPrefix()
	require.True(t, complete && prefix == "hay")

	require.Equal(t, []runtime.Match{{End: 15, Distance: 1}}, slices.Collect(Barcodes.NearestString("TTTGCAGTGTGAATT")))
	m, _ := Guide.FindString("CCTGAAATTCACCACTGCAA")
	entry, reverse := Guide.Strand(m.Pattern)
	require.True(t, entry == 0 && reverse)
	m, _ = Pieces.FindString(line)
	require.Equal(t, "2=1X3=", string(Pieces.AlignString(nil, line, m)))
}
