package workload

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

func everything(string) bool { return true }

func TestPlainCount(t *testing.T) {
	for _, c := range []struct {
		Workload
		text string
		want int
	}{
		{Workload{Kind: Literal, Patterns: []string{"aa"}}, "aaaaa", 2},
		{Workload{Kind: Literal, Patterns: []string{"k."}, Fold: true}, "K. \u212a. kx", 2},
		{Workload{Kind: Keywords, Patterns: []string{"aa", "a"}}, "aaa", 5},
		{Workload{Kind: Regex, Patterns: []string{"a+"}}, "aa a", 2},
		{Workload{Kind: Hamming, Patterns: []string{"banana"}, K: 1}, "is it banana or ananas?", 2},
		{Workload{Kind: Levenshtein, Patterns: []string{"cat"}, K: 1}, "cat-cut", 4},
	} {
		require.Equal(t, c.want, c.PlainCount([]byte(c.text)), c.Spec())
	}
}

func TestBuiltinHasEveryFamily(t *testing.T) {
	set := Builtin("")
	workloads, err := set.Load("workloads.tsv", everything)
	require.NoError(t, err)
	kinds := map[Kind]bool{}
	for _, w := range workloads {
		kinds[w.Kind] = true
	}
	require.Len(t, kinds, len(semantics))
	large, err := set.Load("large.tsv", everything)
	require.NoError(t, err)
	require.Len(t, large[0].Patterns[0], 150)
	require.Len(t, large[1].Patterns, 1000)
}

func TestBadLinesAreNamed(t *testing.T) {
	for line, want := range map[string]string{
		"x\tliteral": "2 fields",
		"x\tglob\ta\t-\ttext\tnon-overlapping\t1":           "unknown kind",
		"x\tliteral\ta\t-\ttext\tall-overlapping\t1":        "counts non-overlapping",
		"x\tliteral\ta\tk=1\ttext\tnon-overlapping\t1":      "no option",
		"x\tliteral\ta\t-\tabsent\tnon-overlapping\t1":      "absent",
		"x\tliteral\ta\t-\ttext\tnon-overlapping\tmany":     "not a number",
		"x\tregex\t(\t-\ttext\tleftmost-first\t1":           "missing closing",
		"x\tkeywords\t@absent\t-\ttext\tall-overlapping\t1": "absent",
	} {
		dir := t.TempDir()
		require.NoError(t, os.WriteFile(filepath.Join(dir, "text"), []byte("a"), 0o666))
		require.NoError(t, os.WriteFile(filepath.Join(dir, "workloads.tsv"), []byte("heading\n"+line), 0o666))
		_, err := Corpus(dir).Load("workloads.tsv", everything)
		require.ErrorContains(t, err, "workloads.tsv:2: ")
		require.ErrorContains(t, err, want)
	}
}
