package keyword_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/internal/testutil/blocktest"
	"github.com/matchgen/matchgen/internal/testutil/oracle"
	"github.com/matchgen/matchgen/runtime/keyword"
	"github.com/matchgen/matchgen/spec"
)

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
		pieces := slices.Concat(words[:min(30, c.count)], words[c.count:], alphabet)
		pieces = append(pieces, " ", " ", strings.ToUpper(words[6]), strings.Repeat("-", 300))
		for _, n := range []int{2, 12, blocktest.Rounds(300)} {
			text := blocktest.Draw(r, pieces, n)
			want := oracle.Keywords(p.Block.(*spec.Pattern), text)
			oracle.Check(blocktest.Blame(t, fmt.Sprint(c)), p.Matcher, text, want)
		}
	}
	require.Len(t, strides, 3)
	require.True(t, busy && ignoresBits)
	require.Greater(t, len(groups), 1)
}
