package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/bench/internal/suite"
)

func TestARunReportsFaultsAndGoesOn(t *testing.T) {
	if testing.Short() {
		t.Skip("builds matchgen and two programs")
	}
	corpus := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(corpus, "text"), []byte("banana"), 0o666))
	require.NoError(t, os.WriteFile(filepath.Join(corpus, "workloads.tsv"), []byte("heading\n"+
		"refused\thamming\tan\tk=2\ttext\tend-positions\t5\n"+
		"wrong\tliteral\tan\t-\ttext\tnon-overlapping\t3\n"+
		"right\tliteral\tan\t-\ttext\tnon-overlapping\t2\n"), 0o666))
	bench := func(run string) (string, error) {
		out, err := exec.Command("go", "run", ".", "-corpus", corpus, "-set", "corpus", "-time", "1ms", "-run", run).
			CombinedOutput()
		return string(out), err
	}

	out, err := bench(".")
	require.Error(t, err)
	require.Contains(t, out, "refused, matchgen: refused: ")
	require.Contains(t, out, "wrong, matchgen: wrong count: got 2, want 3")
	require.Regexp(t, `\| right +\| \w+ +\| +2 \| +[\d.,]+ \|`, out)

	out, err = bench("right")
	require.NoError(t, err, out)
}

func TestEverySuitePlans(t *testing.T) {
	config := suite.ParseFlags([]string{"-suite", "all"})
	for _, s := range config.Suites {
		if s.Direct == nil {
			_, rows, err := config.Specs(s)
			require.NoError(t, err, s.Name)
			require.Positive(t, rows, s.Name)
		}
	}
}
