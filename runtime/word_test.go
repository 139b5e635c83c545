package runtime_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/internal/testutil/blocktest"
)

func TestCombiningMarksBelongToWords(t *testing.T) {
	const text = "कमाल u\u0308ber ber\u0301 कम ber"
	for _, options := range []string{
		"", "engine=aho-corasick", "engine=q-gram", "engine=dfa", "engine=nfa",
		"distance=hamming k=1", "distance=hamming k=1 engine=bpma", "sequence gap=0",
	} {
		m := matcher(t, blocktest.Pattern(blocktest.Quoted("कम", "ber"), "word", options))
		var starts []int
		for match := range m.AllString(text) {
			starts = append(starts, match.Start)
		}
		require.Equal(t, []int{len(text) - len("कम ber"), len(text) - len("ber")}, starts, options)
	}
}
