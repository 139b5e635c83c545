package regex_test

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"flag"
	"fmt"
	"go/build"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/internal/testutil/blocktest"
	"github.com/matchgen/matchgen/runtime"
)

func stdlibFile(t *testing.T, name string) *bytes.Buffer {
	data, err := os.ReadFile(filepath.Join(build.Default.GOROOT, "src/regexp/testdata", name))
	if os.IsNotExist(err) {
		t.Skip("this Go installation has no test data")
	}
	require.NoError(t, err)
	return bytes.NewBuffer(data)
}

// agree compares every engine under both preferences with the standard library, in memory and on a stream.
// It returns the number of texts compared: none if that refuses the regexp.
func agree(t *testing.T, source string, texts []string) int {
	re, err := regexp.Compile(source)
	if err != nil {
		return 0
	}
	for _, options := range [][]string{
		{"", "engine=backtrack", "engine=dfa", "engine=nfa", "engine=rules"},
		{"prefer=longest", "prefer=longest engine=dfa", "prefer=longest engine=nfa", "prefer=longest engine=rules"},
	} {
		want := make([][][]int, len(texts))
		for i, text := range texts {
			want[i] = re.FindAllStringSubmatchIndex(text, -1)
		}
		for _, option := range options {
			block := blocktest.Pattern(blocktest.Regexps(source), option)
			m := blocktest.Compile(t, block).Matcher
			for i, text := range texts {
				if problem := disagreement(m, text, want[i]); problem != "" {
					t.Fatalf("%son %q: %s, want %v", block, text, problem, want[i])
				}
			}
		}
		re.Longest()
	}
	return len(texts)
}

func disagreement(m *runtime.Matcher, text string, want [][]int) string {
	all := slices.Collect(m.AllString(text))
	var got [][]int
	for _, match := range all {
		got = append(got, m.GroupsString(nil, text, match))
	}
	var streamed []runtime.Match
	for s := m.Scanner(iotest.OneByteReader(strings.NewReader(text))); s.Scan(); {
		streamed = append(streamed, s.Match())
	}
	switch first, ok := m.FindString(text); {
	case !slices.EqualFunc(got, want, slices.Equal):
		return fmt.Sprint("All and Groups gave ", got)
	case !slices.Equal(streamed, all):
		return fmt.Sprint("Scanner gave ", streamed)
	case ok != (len(all) > 0) || ok && first != all[0] || m.ContainsString(text) != ok:
		return fmt.Sprint("Find gave ", first, ok, " and Contains ", m.ContainsString(text))
	}
	return ""
}

// agreeOnLog compares one in so many regexps of a log in RE2's format, and returns the number of texts compared.
func agreeOnLog(t *testing.T, log io.Reader, oneIn int) (compared int) {
	var texts []string
	inStrings, r := false, blocktest.Seeded(*seed)
	lines := bufio.NewScanner(log)
	for lines.Scan() {
		switch line := lines.Bytes(); {
		case string(line) == "strings":
			texts, inStrings = nil, true
		case string(line) == "regexps":
			inStrings = false
		case len(line) > 0 && line[0] == '"' && (inStrings || r.IntN(oneIn) == 0):
			value, err := strconv.Unquote(string(line))
			require.NoError(t, err)
			if inStrings {
				texts = append(texts, value)
			} else {
				compared += agree(t, value, texts)
			}
		}
	}
	require.NoError(t, lines.Err())
	return compared
}

func TestRE2SearchLog(t *testing.T) {
	oneIn := 2
	if testing.Short() {
		oneIn = 30
	}
	require.Greater(t, agreeOnLog(t, stdlibFile(t, "re2-search.txt"), oneIn), 1000/oneIn)
}

var exhaustive = flag.Int("exhaustive", 400, "try one in so many regexps of the exhaustive log")

func TestRE2ExhaustiveLog(t *testing.T) {
	if testing.Short() {
		t.Skip("unpacks 64 MB")
	}
	log := bzip2.NewReader(stdlibFile(t, "re2-exhaustive.txt.bz2"))
	require.Greater(t, agreeOnLog(t, log, *exhaustive), 2_000_000 / *exhaustive)
}

// In these files a case is flags, a regexp, a text and an answer, between tabs.
func TestFowlerTables(t *testing.T) {
	blocktest.SkipIfShort(t)
	compared := 0
	for _, name := range []string{"basic.dat", "nullsubexpr.dat", "repetition.dat"} {
		var source string
		for line := range strings.SplitSeq(stdlibFile(t, name).String(), "\n") {
			fields := strings.FieldsFunc(line, func(r rune) bool { return r == '\t' })
			if len(fields) < 4 || line[0] == '#' {
				continue
			}
			for i := 1; i <= 2; i++ {
				escaped, err := strconv.Unquote(`"` + fields[i] + `"`)
				if err == nil && strings.Contains(fields[0], "$") {
					fields[i] = escaped
				} else if fields[i] == "NULL" {
					fields[i] = ""
				}
			}
			if fields[1] != "SAME" {
				source = fields[1]
			}
			flags := ""
			if strings.Contains(fields[0], "i") {
				flags = "(?i)"
			}
			compared += agree(t, flags+source, fields[2:3])
		}
	}
	require.Greater(t, compared, 300)
}
