package keyword_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/gen/internal/pack"
	"github.com/matchgen/matchgen/internal/testutil/blocktest"
	"github.com/matchgen/matchgen/internal/testutil/oracle"
	"github.com/matchgen/matchgen/runtime/keyword"
	"github.com/matchgen/matchgen/spec"
)

var letters = strings.Split("abcdefghijklmnopqrstuvwxyz", "")

// Each set gets other stages. The text is crowded with words in places, and bare in others.
func TestEveryKindOfFilter(t *testing.T) {
	r, strides, groups := blocktest.Seeded(7), map[uint8]bool{}, map[int]bool{}
	busy, ignoresBits := false, false
	for _, c := range []struct {
		alphabet, options string
		count, shortest   int
	}{
		{"abcdefghijklmnopqrstuvwxyz", "word", 60, 5},
		{"abcdefghijklmnopqrstuvwxyz", "case=unicode", 700, 4},
		{"abcdefghijklmnopqrstuvwxyz /.1", "case=ascii prefer=longest", 300, 1},
		{"etaoinsrhl", "", 300, 14},
		{"etaoinsrhl", "", 2500, 4},
		{"abcdefghijklmnopqrstuvwxyz", "engine=auto", 7, 8},
		{"abcdefghijklmnopqrstuvwxyz", "", 400, 3},
		{"оеаинтсрвлкмдпуяыьгз", "case=unicode", 80, 3},
		{"的我是你不了一们他这在有人个么来", "", 200, 2},
	} {
		alphabet := strings.Split(c.alphabet, "")
		words := drawWords(r, alphabet, c.count, c.shortest)
		words = append(words, words[0], words[1]+words[2]+words[3], words[4]+words[5])
		if !strings.Contains(c.options, "engine") {
			c.options += " engine=hashed"
		}
		p := blocktest.Compile(t, blocktest.Pattern(blocktest.Quoted(words...), c.options))
		f := p.Matcher.Engine.(*keyword.Set).Filter
		busy, ignoresBits = busy || f.Busy, ignoresBits || f.Grams.Fold != f.Sieve.Fold
		if strides[f.Grams.Stride] = true; f.Pearson != nil {
			groups[len(f.Pearson.Buckets)] = true
		}
		pieces := slices.Concat(words[:min(30, c.count)], words[c.count:], alphabet, []string{" ", " ", strings.ToUpper(words[6]), strings.Repeat("-", 300)})
		for _, n := range []int{2, 12, blocktest.Rounds(300)} {
			text := blocktest.Draw(r, pieces, n)
			oracle.Check(blocktest.Blame(t, fmt.Sprint(c)), p.Matcher, text, oracle.Keywords(p.Block.(*spec.Pattern), text))
		}
	}
	require.Len(t, strides, 3)
	require.True(t, busy && ignoresBits)
	require.Greater(t, len(groups), 1)
}

func TestSourceSize(t *testing.T) {
	size := func(options string, words ...string) int {
		return pack.SourceSize(blocktest.Compile(t, blocktest.Pattern(blocktest.Quoted(words...), options)).Matcher)
	}
	require.Less(t, size("", "Sherlock Holmes"), 4000)
	require.Less(t, size("case=unicode word", "error", "warning", "skipped"), 6000)
	require.Less(t, size("", "Sherlock Holmes", "John Watson", "Irene Adler", "Inspector Lestrade", "Professor Moriarty"), 8000)
	// Random words share far fewer prefixes than those of a language.
	require.Less(t, size("", drawWords(blocktest.Seeded(8), letters, 3000, 4)...), 3000*220)

	few := blocktest.Compile(t, blocktest.Pattern(blocktest.Quoted("attack", "catch", "attach"), "engine=teddy"))
	require.Less(t, pack.SourceSize(few.Matcher.Engine.(*keyword.Set).Filter.Teddy), 300)
}

// A set is refused by a bound on its trie, which must not refuse one that fits.
func TestRefusalByEstimate(t *testing.T) {
	r := blocktest.Seeded(9)
	block := func(prefix string) string {
		words := drawWords(r, letters, 300, 40)
		for i := range words {
			words[i] = prefix + words[i][len(prefix):]
		}
		return blocktest.Pattern(blocktest.Quoted(words...), "budget=80000 engine=aho-corasick")
	}
	_, ds := blocktest.Try(block(""))
	require.Contains(t, fmt.Sprint(ds), "of 300 entries alone")
	blocktest.Compile(t, block(strings.Repeat("x", 33)))
}
