package migrate

import (
	"flag"
	"fmt"
	"go/ast"
	"go/format"
	"go/scanner"
	"go/token"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/tools/go/packages"
	"golang.org/x/tools/txtar"

	"github.com/matchgen/matchgen/internal/platform"
	"github.com/matchgen/matchgen/internal/testutil/blocktest"
)

var update = flag.Bool("update", false, "rewrite the expected results in testdata")

// testBuild serves every test, since reading the imports takes far longer than a migration.
var testBuild = sync.OnceValues(func() (*build, error) {
	b := newBuild(newSources(token.NewFileSet()), platform.Target{})
	listed, err := b.list(false, "bufio", "flag", "fmt", "io", "log", "os", "path/filepath", "regexp", "strings")
	for _, pkg := range listed {
		b.extra[pkg.PkgPath] = pkg
	}
	return b, err
})

// migrateFolder migrates a folder that is one package, in no module. It returns the calls that it left,
// and whether it wrote anything. The folder is nil if it does not type-check to begin with.
func migrateFolder(t *testing.T, dir string) (f *folder, left string, wrote bool) {
	b, err := testBuild()
	require.NoError(t, err)
	f, err = readFolder(b.positions, dir)
	require.NoError(t, err)
	f.module = &module{hasRuntime: true, runByName: func() map[string]string { return nil }}
	listing := &packages.Package{PkgPath: "p"}
	for _, file := range f.files {
		listing.GoFiles = append(listing.GoFiles, file.path)
	}
	if f.addUnit(b, listing); len(f.units) == 0 {
		return nil, fmt.Sprint(f.files[0].fault), false
	}
	calls := f.findCalls()
	c, err := f.change(calls)
	require.NoError(t, err)
	if c != nil {
		require.NoError(t, (&migration{changes: []*change{c}}).write())
	}
	for _, c := range calls {
		if !c.moves() {
			left += fmt.Sprintf("%s: %s\n", c.file.where(c.expr.Pos()), c.reason)
		}
	}
	return f, strings.ReplaceAll(left, shortPath(dir)+string(filepath.Separator), ""), c != nil
}

// migrateSource returns a file as migrated and the calls that were left, and checks what must hold of
// any migration. If the source does not type-check, the result is "" and the errors.
func migrateSource(t *testing.T, source string) (result, left string) {
	path := filepath.Join(t.TempDir(), "p.go")
	require.NoError(t, os.WriteFile(path, []byte(source), 0o666))
	before, left, _ := migrateFolder(t, filepath.Dir(path))
	if before == nil {
		return "", left
	}
	after, leftAgain, wrote := migrateFolder(t, filepath.Dir(path))
	require.NotNil(t, after, leftAgain)
	result = string(after.files[0].raw)
	require.False(t, wrote, "a second run changes nothing:\n%s", result)
	require.Equal(t, strings.Count(left, "\n"), strings.Count(leftAgain, "\n"))
	kept := commentWords(after.files[0].syntax)
	for word, count := range commentWords(before.files[0].syntax) {
		require.GreaterOrEqual(t, kept[word], count, "a comment has lost %q:\n%s", word, result)
	}
	return result, left
}

// commentWords counts words, since gofmt may lay a comment out again.
func commentWords(syntax *ast.File) map[string]int {
	counts := map[string]int{}
	isBreak := func(r rune) bool { return r < '0' || r > '9' && r < 'A' || r > 'Z' && r < 'a' || r > 'z' }
	for _, group := range syntax.Comments {
		for _, comment := range group.List {
			for _, word := range strings.FieldsFunc(comment.Text, isBreak) {
				counts[word]++
			}
		}
	}
	return counts
}

// rewriteCases returns archives of a source, what it becomes, and the calls that stay.
func rewriteCases(t testing.TB) map[string]*txtar.Archive {
	if testing.Short() {
		t.Skip("runs the go command")
	}
	paths, _ := filepath.Glob("testdata/rewrite/*.txtar")
	require.NotEmpty(t, paths)
	cases := map[string]*txtar.Archive{}
	for _, path := range paths {
		archive, err := txtar.ParseFile(path)
		require.NoError(t, err)
		cases[path] = archive
	}
	return cases
}

func TestRewrite(t *testing.T) {
	for path, archive := range rewriteCases(t) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			result, left := migrateSource(t, string(archive.Files[0].Data))
			require.NotEmpty(t, result, left)
			if result == string(archive.Files[0].Data) {
				result = "unchanged\n"
			}
			if *update {
				archive.Files[1].Data, archive.Files[2].Data = []byte(result), []byte(left)
				require.NoError(t, os.WriteFile(path, txtar.Format(archive), 0o666))
			}
			require.Equal(t, string(archive.Files[1].Data), result)
			require.Equal(t, string(archive.Files[2].Data), left)
		})
	}
}

func TestFilesKeepTheirLineBreaksAndByteOrderMark(t *testing.T) {
	archive := rewriteCases(t)[filepath.FromSlash("testdata/rewrite/globals.txtar")]
	asOnWindows := func(text []byte) string { return byteOrderMark + strings.ReplaceAll(string(text), "\n", "\r\n") }
	result, _ := migrateSource(t, asOnWindows(archive.Files[0].Data))
	require.Equal(t, asOnWindows(archive.Files[1].Data), result)
}

func TestTheExampleIsWhatMigrateWrites(t *testing.T) {
	rewriteCases(t)
	before, err := os.ReadFile("../../../examples/migrate/before/main.go")
	require.NoError(t, err)
	after, err := os.ReadFile("../../../examples/migrate/after/main.go")
	require.NoError(t, err)
	result, _ := migrateSource(t, string(before))
	require.Equal(t, string(after), result)
}

func TestCommentsAnywhereChangeNoVerdict(t *testing.T) {
	cases, r := rewriteCases(t), blocktest.Seeded(5)
	for _, path := range slices.Sorted(maps.Keys(cases)) {
		source, want := string(cases[path].Files[0].Data), string(cases[path].Files[2].Data)
		for range 12 {
			noise, gap := make([]byte, 1000), blocktest.Pick(r, 2, 5, 20)
			for i := 0; i < len(noise); i += 2 {
				noise[i], noise[i+1] = byte(r.IntN(gap)), byte(r.IntN(256))
			}
			noisy := scatter(source, noise)
			if formatted, err := format.Source([]byte(noisy)); err == nil && r.IntN(2) == 0 {
				noisy = string(formatted)
			}
			result, left := migrateSource(t, noisy)
			require.NotEmpty(t, result, left)
			require.Equal(t, strings.Count(want, "\n"), strings.Count(left, "\n"), "%s\n%s", left, result)
		}
	}
}

// FuzzMigrate checks that any file which type-checks is migrated to one that does too, with its
// patterns and comments intact, and that a second run changes nothing. Few mutations of Go source
// compile, so the second argument also scatters comments and line breaks between its tokens.
func FuzzMigrate(f *testing.F) {
	cases := rewriteCases(f)
	for _, path := range slices.Sorted(maps.Keys(cases)) {
		f.Add(string(cases[path].Files[0].Data), []byte{9, 0, 30, 1, 17, 2, 40, 3, 21, 4, 5, 0})
	}
	f.Fuzz(func(t *testing.T, source string, noise []byte) {
		migrateSource(t, scatter(source, noise))
	})
}

// scatter reads noise as pairs: how many tokens to pass, and what to put after the last of them.
func scatter(source string, noise []byte) string {
	var s scanner.Scanner
	file := token.NewFileSet().AddFile("", -1, len(source))
	s.Init(file, []byte(source), nil, 0)
	var out strings.Builder
	done := 0
	for last, skip := token.ILLEGAL, 0; len(noise) >= 2; skip++ {
		pos, tok, _ := s.Scan()
		if tok == token.EOF {
			break
		}
		if at := file.Offset(pos); skip >= int(noise[0]) {
			fillers := []string{"/* c%d */", " /* c%d */ "}
			endsStatement := last.IsLiteral() || last == token.RPAREN || last == token.RBRACK || last == token.RBRACE ||
				last == token.INC || last == token.DEC || last.IsKeyword()
			if !endsStatement {
				fillers = append(fillers, " // c%d\n", "\n// c%d\n", "\n\n/* c%d\n*/\n\n")
			}
			out.WriteString(source[done:at] + fmt.Sprintf(fillers[int(noise[1])%len(fillers)], at))
			done, noise, skip = at, noise[2:], 0
		}
		last = tok
	}
	return out.String() + source[done:]
}
