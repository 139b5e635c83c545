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
	assert.Equal(t, `record	from	to	strand	primer	edits	cigar	site
exact	51	67	+	F341	0	17=	CCTACGGGAGGCAGCAG
exact	111	129	+	F515	0	19=	GTGCCAGCAGCCGCGGTAA
exact	190	209	-	R806	0	20=	ATTAGATACCCTGGTAGTCC
flipped	31	49	+	R806	1	14=1I5=	GGACTACAAGGGTTCTAAT
flipped	90	108	-	F515	1	7=1X11=	ttaccgctgcggctgacac
`, out.String())
}

func TestASiteCrossesLinesButNotRecords(t *testing.T) {
	var out strings.Builder
	require.NoError(t, run([]string{"-"},
		strings.NewReader(">a\r\nCCTACGGG\r\n\r\nAGGCAGCAG\r\n>b\nCCTACGGG\n>c\nAGGCAGCAG"), &out))
	_, sites, _ := strings.Cut(out.String(), "\n")
	assert.Equal(t, "a\t1\t17\t+\tF341\t0\t17=\tCCTACGGGAGGCAGCAG\n", sites)
}

func TestBadInput(t *testing.T) {
	assert.ErrorContains(t, run([]string{"-"}, strings.NewReader("\nACGT\n"), io.Discard), "line 2: this is not FASTA")
	assert.ErrorContains(t, run([]string{"-"}, strings.NewReader(">\nACGT\n"), io.Discard),
		"line 1: the record has no name")
	assert.ErrorIs(t, run([]string{"missing.fa"}, nil, io.Discard), fs.ErrNotExist)
}
