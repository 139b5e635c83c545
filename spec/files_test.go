package spec

import (
	"fmt"
	"os"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/matchgen/matchgen/internal/textfile"
)

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const source = "// Café.\npattern P (sample=\"list.txt\") {\n\t\"é\"\n\tfile \"list.txt\"\n}\n"
	const list = "naïve\n世界\n"
	load := func(save func(string) string) *Pattern {
		inFolder(t, "t.match", save(source), "list.txt", save(list))
		file, ds := Load("t.match")
		require.Empty(t, ds)
		return file.Blocks[0].(*Pattern)
	}
	encode := func(e encoding.Encoding) func(string) string {
		return func(text string) string {
			encoded, err := e.NewEncoder().String(strings.ReplaceAll(text, "\n", "\r\n"))
			require.NoError(t, err)
			return encoded
		}
	}
	want := load(strings.Clone)
	for name, save := range map[string]func(string) string{
		"CRLF":     strings.NewReplacer("\n", "\r\n").Replace,
		"CR":       strings.NewReplacer("\n", "\r").Replace,
		"BOM":      encode(unicode.UTF8BOM),
		"UTF-16LE": encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16BE": encode(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"UTF-32LE": encode(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
		"UTF-32BE": encode(utf32.UTF32(utf32.BigEndian, utf32.UseBOM)),
	} {
		assert.Equal(t, want, load(save), name)
	}
	for name, save := range map[string]func(string) string{
		"trailing spaces": strings.NewReplacer("\n", " \t\u00a0\n").Replace,
		"no last break":   strings.TrimSpace,
		"blank lines":     func(text string) string { return text + "\n \n" },
	} {
		got := load(save)
		assert.Equal(t, want.Header, got.Header, name)
		assert.Equal(t, want.Entries, got.Entries, name)
	}
}

func TestRawStringsLoseCarriageReturns(t *testing.T) {
	assert.Equal(t, "a\nb", mustParse(t, "pattern P { 'a\r\nb' }").Blocks[0].(*Pattern).Entries[0].Items[0].Text)
}

func TestEncodingErrors(t *testing.T) {
	inFolder(t, "latin1.txt", "ok\ncaf\xe9\n", "wide.txt", "o\x00k\x00")
	for source, want := range map[string]string{
		"pattern P {\n\t\"caf\xe9\" }": "t.match:2:6: byte 0xE9 is not UTF-8: " +
			"the file seems to be in a legacy code page",
		`pattern P { file "latin1.txt" }`: "latin1.txt:2:4: byte 0xE9 is not UTF-8",
		`pattern P { file "wide.txt" }`: "wide.txt:1:2: NUL byte: " +
			"the file is binary, or UTF-16 with no byte-order mark",
	} {
		_, ds := Parse("t.match", []byte(source))
		require.Len(t, ds, 1)
		assert.Contains(t, ds[0].String(), want)
	}
	b := mustParse(t, `pattern P (bytes) { file "latin1.txt" }`).Blocks[0].(*Pattern)
	assert.Equal(t, "caf\xe9", b.Entries[1].Items[0].Text)
}

func TestLimits(t *testing.T) {
	inFolder(t, "huge.txt", "", "long.txt", strings.Repeat("a\n", maxEntries+1),
		"same.txt", strings.Repeat("a\n", 1000))
	require.NoError(t, os.Truncate("huge.txt", textfile.MaxSize+1))
	nested := func(depth int) string {
		return "pattern P { regexp `" + strings.Repeat("(", depth) + "a" + strings.Repeat(")", depth) + "` }"
	}
	for _, c := range []struct{ source, want string }{
		{`pattern P { file "huge.txt" }`, "over the limit of 64 MiB"},
		{`pattern P (sample="huge.txt") { "a" }`, "over the limit of 64 MiB"},
		{`pattern P { file "long.txt" }`, "long.txt:2000001:1: the block is over the limit of 2 million entries"},
		{nested(maxNesting + 1), "over the limit of nesting 1,000 deep"},
		{nested(1 << 19), "over the limit of nesting 1,000 deep"},
		{`pattern P { regexp "` + strings.Repeat(".", maxItemBytes+1) + `" }`, "over the limit of 2 MiB"},
		{`pattern P { "` + strings.Repeat(".", maxItemBytes+1) + `" }`, "over the limit of 2 MiB"},
		{`pattern P { "a"` + strings.Repeat(` then "a"`, maxNesting) + "}", "over the limit of 1,000 items"},
		{`grammar G { S -> "` + strings.Repeat("a", 9<<20) + `" }`, "over the limit of 256 MiB"},
		{"pattern P {" + strings.Repeat("!\n", 1e5) + "}", "too many errors"},
		{`pattern P { file "same.txt" }`, "same.txt:22:1: warning: 979 more warnings"},
	} {
		_, ds := Parse("t.match", []byte(c.source))
		require.NotEmpty(t, ds, c.want)
		assert.LessOrEqual(t, len(ds), maxErrors+1)
		assert.Contains(t, ds[len(ds)-1].String(), c.want)
	}
	_, ds := Load("huge.txt")
	assert.Equal(t, "huge.txt: the file is over the limit of 64 MiB\n", messages(ds))
	_, ds = Parse("t.match", []byte(nested(maxNesting-1)))
	assert.Empty(t, ds)
	mustParse(t, "pattern P { regexp '"+strings.Repeat(`\([(]\Q(\E`, 2*maxNesting)+"' }")
}

// Were the first list parsed, its NUL bytes would be the error.
func TestListsOverTheLimitAreRefusedBeforeAnyIsParsed(t *testing.T) {
	inFolder(t, "first.txt", "", "more.txt", "")
	require.NoError(t, os.Truncate("first.txt", 5<<20))
	require.NoError(t, os.Truncate("more.txt", textfile.MaxSize))
	source := "pattern P {\nfile \"first.txt\"\n" + strings.Repeat("file regexp \"more.txt\"\n", 5) + "}"
	_, ds := Parse("t.match", []byte(source))
	assert.Equal(t, "t.match:6:13: the files that the spec names are together over the limit of 256 MiB\n",
		messages(ds))
}

// Allocated bytes stand in for time, which a test cannot measure dependably.
func TestCostIsLinear(t *testing.T) {
	for name, shape := range map[string][3]string{
		"literals": {"pattern P (case=unicode) {", "L%[1]d = \"word%[1]d\"\n%.0[2]s", "}"},
		"regexps":  {"pattern P (case=ascii) {", "regexp `[a-f]+w%[1]d`; %.0[2]s", "}"},
		"blocks":   {"", "// Doc.\npattern P%[1]d { \"a\" }\n%.0[2]s", ""},
		"chain":    {"grammar G { S -> n0\n", "n%[1]d -> [a-f] n%[2]s | \"\"\n", "}"},
	} {
		cost := func(n int) float64 {
			source := []byte(shape[0])
			for i := range n {
				source = fmt.Appendf(source, shape[1], i, fmt.Sprint((i+1)%n))
			}
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			_, ds := Parse("t.match", append(source, shape[2]...))
			runtime.ReadMemStats(&after)
			require.Empty(t, ds)
			return float64(after.TotalAlloc - before.TotalAlloc)
		}
		assert.Less(t, cost(10_000)/cost(1000), 20.0, name)
	}
}

func BenchmarkParseList(b *testing.B) {
	var list []byte
	for i := range 100_000 {
		list = fmt.Appendf(list, "word%x\n", i*7919)
	}
	inFolder(b, "list.txt", string(list))
	for b.Loop() {
		_, ds := Parse("t.match", []byte(`pattern P (case=ascii) { file "list.txt" }`))
		require.Empty(b, ds)
	}
}
