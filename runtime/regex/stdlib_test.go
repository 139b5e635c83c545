package regex_test

import (
	"go/build"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/matchgen/matchgen/internal/testutil/blocktest"
)

func stdlibLines(t *testing.T, name string) []string {
	data, err := os.ReadFile(filepath.Join(build.Default.GOROOT, "src/regexp/testdata", name))
	if os.IsNotExist(err) {
		t.Skip("this Go installation has no test data")
	}
	require.NoError(t, err)
	return strings.Split(string(data), "\n")
}

// agree compares both engines and both preferences with the standard library, and returns the
// number of texts compared: none if that refuses the regexp.
func agree(t *testing.T, source string, texts []string) int {
	re, err := regexp.Compile(source)
	if err != nil {
		return 0
	}
	for _, prefer := range []string{"", "prefer=longest"} {
		if prefer != "" {
			re.Longest()
		}
		for _, engine := range []string{"", "engine=nfa"} {
			block := blocktest.Pattern(blocktest.Regexps(source), prefer, engine)
			m := blocktest.Compile(t, block).Matcher
			for _, text := range texts {
				var got [][]int
				for match := range m.AllString(text) {
					got = append(got, m.GroupsString(nil, text, match))
				}
				if want := re.FindAllStringSubmatchIndex(text, -1); !slices.EqualFunc(got, want, slices.Equal) {
					t.Errorf("%son %q: got %v, want %v", block, text, got, want)
				}
			}
		}
	}
	return len(texts)
}

func TestRE2SearchTable(t *testing.T) {
	var texts []string
	inStrings, compared := false, 0
	for _, line := range stdlibLines(t, "re2-search.txt") {
		switch value, err := strconv.Unquote(line); {
		case line == "strings":
			texts, inStrings = nil, true
		case line == "regexps":
			inStrings = false
		case err == nil && inStrings:
			texts = append(texts, value)
		case err == nil:
			compared += agree(t, value, texts)
		}
	}
	require.Greater(t, compared, 1000)
}

// In these files a case is flags, a regexp, a text and an answer, between tabs.
func TestFowlerTables(t *testing.T) {
	compared := 0
	for _, name := range []string{"basic.dat", "nullsubexpr.dat", "repetition.dat"} {
		var source string
		for _, line := range stdlibLines(t, name) {
			fields := strings.FieldsFunc(line, func(r rune) bool { return r == '\t' })
			if len(fields) < 4 || line[0] == '#' {
				continue
			}
			for i := 1; i <= 2; i++ {
				if escaped, err := strconv.Unquote(`"` + fields[i] + `"`); err == nil && strings.Contains(fields[0], "$") {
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
