package main

import (
	"io"
	"io/fs"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestSample(t *testing.T) {
	var out strings.Builder
	require.NoError(t, run(nil, nil, &out))
	assert.Equal(t, `record	from	to	strand	primer	edits	site
exact	51	67	+	F341	0	CCTACGGGAGGCAGCAG
exact	111	129	+	F515	0	GTGCCAGCAGCCGCGGTAA
exact	190	209	-	R806	0	GGACTACCAGGGTATCTAAT
flipped	31	49	+	R806	1	GGACTACAAGGGTTCTAAT
flipped	90	108	-	F515	1	gtgtcagccgcagcggtaa
`, out.String())
}

func TestASiteCrossesLinesButNotRecords(t *testing.T) {
	var out strings.Builder
	require.NoError(t, run([]string{"-"}, strings.NewReader(">a\r\nCCTACGGG\r\n\r\nAGGCAGCAG\r\n>b\nCCTACGGG\n>c\nAGGCAGCAG"), &out))
	assert.Equal(t, "record\tfrom\tto\tstrand\tprimer\tedits\tsite\na\t1\t17\t+\tF341\t0\tCCTACGGGAGGCAGCAG\n", out.String())
}

func TestBadInput(t *testing.T) {
	assert.ErrorContains(t, run([]string{"-"}, strings.NewReader("\nACGT\n"), io.Discard), "line 2: this is not FASTA")
	assert.ErrorContains(t, run([]string{"-"}, strings.NewReader(">\nACGT\n"), io.Discard), "line 1: the record has no name")
	assert.ErrorIs(t, run([]string{"missing.fa"}, nil, io.Discard), fs.ErrNotExist)
}
