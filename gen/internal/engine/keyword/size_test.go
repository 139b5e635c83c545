package keyword_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/internal/testutil/blocktest"
	"github.com/matchgen/matchgen/runtime/keyword"
)

func drawWords(seed uint64, count, shortest int) (words []string) {
	r, letters := blocktest.Seeded(seed), strings.Split("abcdefghijklmnopqrstuvwxyz", "")
	for range count {
		words = append(words, blocktest.Draw(r, letters, shortest+r.IntN(6)))
	}
	return words
}

func TestSourceSize(t *testing.T) {
	size := func(options string, words ...string) int {
		return pack.SourceSize(blocktest.Compile(t, blocktest.Pattern(blocktest.Quoted(words...), options)).Matcher)
	}
	require.Less(t, size("", "Sherlock Holmes"), 4000)
	require.Less(t, size("case=unicode word", "error", "warning", "skipped"), 6000)
	names := []string{"Sherlock Holmes", "John Watson", "Irene Adler", "Inspector Lestrade", "Professor Moriarty"}
	require.Less(t, size("", names...), 8000)
	// Random words share far fewer prefixes than those of a language.
	require.Less(t, size("", drawWords(8, 3000, 4)...), 3000*220)

	few := blocktest.Compile(t, blocktest.Pattern(blocktest.Quoted("attack", "catch", "attach"), "engine=teddy"))
	require.Less(t, pack.SourceSize(few.Matcher.Engine.(*keyword.Set).Filter.Teddy), 300)
}

// A set is refused by a bound on its trie, which must not refuse one that fits.
func TestRefusalByEstimate(t *testing.T) {
	block := func(prefix string) string {
		words := drawWords(9, 300, 40)
		for i := range words {
			words[i] = prefix + words[i][len(prefix):]
		}
		return blocktest.Pattern(blocktest.Quoted(words...), "budget=80000 engine=aho-corasick")
	}
	_, ds := blocktest.Try(block(""))
	require.Contains(t, fmt.Sprint(ds), "of 300 entries alone")
	blocktest.Compile(t, block(strings.Repeat("x", 33)))
}
