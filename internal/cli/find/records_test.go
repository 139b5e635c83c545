package find

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/internal/testutil/blocktest"
)

const primer = `pattern P (distance=hamming, k=1, strands=both) { Forward = "GATTACA" }`

func TestSitesAreBED(t *testing.T) {
	const want = "one\t2\t9\tForward\t0\t+\ntwo\t1\t8\tForward\t1\t-\n"
	const fastaFile = ">one GATTACA\nCCGAT\nTACAG\nAT\n>two\nTTGTA\nAGC\n"
	for _, file := range []string{
		fastaFile, gzipped(fastaFile), zstdOf(fastaFile), utf8Mark + strings.ReplaceAll(fastaFile, "\n", "\r\n"),
		"@one\nCCGATTACAGAT\n+\n@GATTACAIIII\n@two\nTTGTAAGC\n+\nGATTACAI\n",
	} {
		got, err := output(finderFor(t, primer, nil, "-fasta"), strings.NewReader(file))
		require.NoError(t, err)
		assert.Equal(t, want, got)
	}
	for flag, want := range map[string]string{
		"-c": "2\n", "-l": "in\n", "-q": "", "-overlapping": want,
		"-json": `{"file":"in","record":"one","start":2,"end":9,"pattern":0,` +
			`"name":"Forward","strand":"+","distance":0,"text":"GATTACA"}
{"file":"in","record":"two","start":1,"end":8,"pattern":1,` +
			`"name":"Forward","strand":"-","distance":1,"text":"TGTAAGC"}
`,
	} {
		got, err := output(finderFor(t, primer, nil, "-fasta", flag), strings.NewReader(fastaFile))
		require.NoError(t, err)
		assert.Equal(t, want, got, flag)
	}
}

func TestALongSequenceGivesTheSitesOfItsUnwrappedText(t *testing.T) {
	random, f := blocktest.Seeded(4), finderFor(t, primer, nil, "-fasta")
	var file, want strings.Builder
	for name, size := range []int{chunkSize - 1, chunkSize, 2*chunkSize + 1, 100} {
		fmt.Fprintf(&file, ">%d", name)
		sequence := make([]byte, size)
		for i := range sequence {
			if sequence[i] = "ACGT"[random.IntN(4)]; i%60 == 0 {
				file.WriteByte('\n')
			}
			file.WriteByte(sequence[i])
		}
		file.WriteByte('\n')
		for m := range f.plan.Matcher.All(sequence) {
			fmt.Fprintf(&want, "%d\t%d\t%d\tForward\t%d\t%c\n", name, m.Start, m.End, m.Distance, "+-"[m.Pattern])
		}
	}
	got, err := output(f, strings.NewReader(file.String()))
	require.NoError(t, err)
	require.NotEmpty(t, got)
	assert.Equal(t, want.String(), got)
}

func TestAFaultyRecordEndsTheSearch(t *testing.T) {
	var hints strings.Builder
	f := finderFor(t, primer, nil, "-fasta")
	f.notes.out = &hints
	got, err := output(f, strings.NewReader("@a\nGATTACAc\n+\nIIIIIIII\n@b\nGATTACA\n+\nIII"))
	assert.EqualError(t, err, `line 8: record "b" has 7 symbols, but this line has 3 qualities`)
	assert.Equal(t, "a\t0\t7\tForward\t0\t+\n", got)
	assert.Contains(t, hints.String(), "lower-case bases")
}
