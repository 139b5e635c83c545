package fasta

import (
	"errors"
	"io"
	"regexp"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// readAll returns each sound record as "name=sequence".
func readAll(input io.Reader) (records []string, err error) {
	for r := NewReader(input); ; {
		if err := r.Next(); err == io.EOF {
			return records, nil
		} else if err != nil {
			return records, err
		}
		sequence, err := io.ReadAll(r)
		if err != nil {
			return records, err
		}
		records = append(records, string(r.Name())+"="+string(sequence))
	}
}

var soundFiles = map[string]string{
	"":                                   "",
	">a one\nAC\nGT\n>b\n>c\tx\nnn-*.":   "a=ACGT b= c=nn-*.",
	"\n;note\n> a\r\nAC \r\n\r\nG T\r\n": "a=ACGT",
	">a\n;note\nAC\n>b":                  "a=AC b=",
	"@a\nAC\n+\n@>\n@b\nG\n+b\n+":        "a=AC b=G",
	"@a\r\nAC\r\nGT\r\n+\r\nI\r\n@II\r\n\r\n@b\n\n+\n\n>c\nA": "a=ACGT b= c=A",
}

var faultyFiles = map[string]string{
	"\nACGT\n":                    `line 2: "ACGT" is no FASTA or FASTQ header, which starts with > or @`,
	">a\nAC\n> \nAC":              "line 3: the header has no name",
	">a\nAC\nGT>b\nAC":            `line 3: the sequence of record "a" holds ">", which is no base, amino acid or gap`,
	">a\rAC\rGT\r":                "line 1: the header holds a CR; lines must end with LF or CRLF",
	"@a\nAC\n":                    `line 2: record "a" ends before its + line and its qualities`,
	"@a\nAC\n@b\nAC\n+\nII":       `line 2: record "a" ends before its + line and its qualities`,
	"@a\nAC\n+\nIII\n":            `line 4: record "a" has 2 symbols, but this line has 3 qualities`,
	"@a\nACG\n+\nII\n@b\nA\n+\nI": `line 4: record "a" has 3 symbols, but this line has 2 qualities`,
	"@a\nAC\n+\n":                 `line 3: record "a" has 2 symbols, but this line has 0 qualities`,
	"@a\nAC\n+\nII\nII\n":         `line 5: record "a" is followed by "II", not by a header that starts with @`,
}

func TestSoundFiles(t *testing.T) {
	for file, want := range soundFiles {
		records, err := readAll(strings.NewReader(file))
		require.NoError(t, err, "%q", file)
		assert.Equal(t, want, strings.Join(records, " "))
	}
}

func TestFaultyFiles(t *testing.T) {
	for file, want := range faultyFiles {
		_, err := readAll(strings.NewReader(file))
		assert.EqualError(t, err, want, "%q", file)
	}
}

func TestLinesLongerThanTheBuffer(t *testing.T) {
	for size := 2*bufferSize - 2; size <= 2*bufferSize+1; size++ {
		long := strings.Repeat("A", size)
		file := ">a " + long + "\r\n" + long + "\r\n@b\r\n" + long + "\r\n+" + long +
			"\r\n" + strings.Repeat("@", size) + "\r\n>c\r\n" + long
		records, err := readAll(strings.NewReader(file))
		require.NoError(t, err)
		assert.True(t, strings.Join(records, " ") == "a="+long+" b="+long+" c="+long)
		_, err = readAll(strings.NewReader(">" + long))
		assert.ErrorContains(t, err, "name is longer")
	}
}

func TestNextSkipsAndChecksWhatWasNotRead(t *testing.T) {
	r := NewReader(strings.NewReader(">a\nAC\ngt\n>b\nA1\n>c\n"))
	require.NoError(t, errors.Join(r.Next(), r.Next()))
	assert.Equal(t, "b", string(r.Name()))
	assert.True(t, r.SawLowerCase())
	assert.ErrorContains(t, r.Next(), "line 5")
}

func TestAReadErrorIsNoEnd(t *testing.T) {
	const file = ">a\nAC\n@b\nAC\n+\nII\n"
	for n := range len(file) + 1 {
		_, err := readAll(io.MultiReader(strings.NewReader(file[:n]), iotest.ErrReader(io.ErrClosedPipe)))
		assert.ErrorIs(t, err, io.ErrClosedPipe, n)
	}
}

var (
	headerLine   = regexp.MustCompile(`\A[>@][ \t]*([^ \t\r]+)(?:[ \t][^\r]*)?\r*\z`)
	sequenceLine = regexp.MustCompile(`\A[-A-Za-z*. \t\r]*\z`)
	blanks       = strings.NewReplacer(" ", "", "\t", "", "\r", "")
)

// plainRead is readAll with the whole file at hand.
func plainRead(file string) (records []string, ok bool) {
	lines := strings.Split(strings.TrimSuffix(file, "\n"), "\n")
	next := func() (line string) {
		line, lines = lines[0], lines[1:]
		return line
	}
	for len(lines) > 0 {
		header := next()
		if strings.TrimSpace(header) == "" || header[0] == ';' {
			continue
		}
		name := headerLine.FindStringSubmatch(header)
		if name == nil {
			return records, false
		}
		isFASTQ, sequence := header[0] == '@', ""
		for len(lines) > 0 && strings.IndexAny(lines[0], map[bool]string{false: ">@", true: "+"}[isFASTQ]) != 0 {
			if line := next(); sequenceLine.MatchString(line) {
				sequence += blanks.Replace(line)
			} else if isFASTQ || line[0] != ';' {
				return records, false
			}
		}
		if isFASTQ {
			if len(lines) == 0 {
				return records, false
			}
			missing := len(sequence)
			for next(); missing > 0 && len(lines) > 0; {
				missing -= len(strings.TrimRight(next(), " \t\r"))
			}
			if missing != 0 {
				return records, false
			}
		}
		records = append(records, name[1]+"="+sequence)
	}
	return records, true
}

func FuzzReader(f *testing.F) {
	for _, files := range []map[string]string{soundFiles, faultyFiles} {
		for file := range files {
			f.Add(file)
		}
	}
	f.Fuzz(func(t *testing.T, file string) {
		if len(file) >= bufferSize {
			t.Skip("a name may be over the limit")
		}
		want, ok := plainRead(file)
		for _, input := range []io.Reader{strings.NewReader(file), iotest.OneByteReader(strings.NewReader(file))} {
			got, err := readAll(input)
			require.Equal(t, want, got)
			require.Equal(t, ok, err == nil, "%v", err)
			if fault, isSyntax := errors.AsType[*SyntaxError](err); !ok {
				require.True(t, isSyntax && 1 <= fault.Line && fault.Line <= 1+strings.Count(file, "\n"), "%v", err)
			}
		}
	})
}
