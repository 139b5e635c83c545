package stats

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestWordsAreNotTakenForDNA(t *testing.T) {
	for patterns, dna := range map[string]bool{
		"attack catch attach": false, "ATTACK CATCH ATTACH": false, "cat tag act": false,
		"Manhattan": false, "tact": false,
		"GATTACA": true, "ACGT": true, "acctttgcagtg": true, "gaattc ggatcc aagctt": true,
		"GTGYCAGCMGCCGCGGTAA": true, "GANTC": true,
		"ggactachvgggtwtctaat cctacgggaggcagcag": true, "ggactachvgggtwtctaat": true,
	} {
		require.Equal(t, dna, New("", strings.Fields(patterns)).Source == "assumed DNA", patterns)
	}
}

// A filter should probe the last byte of a rare letter before that of a common one, and never a leading byte.
func TestEachScriptHasRareAndCommonLetters(t *testing.T) {
	for _, pair := range []string{"оф", "αψ", "աֆ", "יץ", "اظ", "ाझ", "াঘ", "்ஞ", "าฐ", "აჰ", "のわ", "이니", "的得", "éř"} {
		common, rare := string([]rune(pair)[0]), string([]rune(pair)[1])
		m := New("", []string{pair})
		require.Greater(t, m.Byte[common[len(common)-1]], 1.5*m.Byte[rare[len(rare)-1]], pair)
		require.Greater(t, m.Byte[common[0]], 3*m.Byte[rare[len(rare)-1]], pair)
	}
	m := New("", []string{"ሰላም"}) // a script with no table
	require.Greater(t, m.Byte["ሰ"[0]], 10*m.Byte["ሰ"[2]])
}

func TestASampleCountsRunes(t *testing.T) {
	m := New("абаа", nil)
	require.InDelta(t, 1, m.Byte["а"[0]], 1e-9)
	require.InDelta(t, 0.25, m.Byte["б"[1]], 1e-9)
	require.InDelta(t, 0.25, New("\xff\xd0\xb0\x90", nil).Byte[0xD0], 1e-9)
}
