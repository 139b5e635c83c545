package runtime_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// A Matcher hides its text and loop body from escape analysis, which is sound only if no engine
// keeps them. The compiler knows that of each concrete method, so ask it.
func TestNoEngineKeepsWhatItIsLent(t *testing.T) {
	if testing.Short() {
		t.Skip("needs the go command")
	}
	out, err := exec.Command("go", "build", "-C", "..", "-gcflags=-m", "./runtime/...").CombinedOutput()
	require.NoError(t, err, "%s", out)
	lentTo := []string{"Find", "All", "Overlapping", "Prefix", "Lookup", "AllSettled", "Horizon", "Groups", "Starts"}
	verdict := regexp.MustCompile(`(?m)^(runtime/\w+/\w+\.go):(\d+):\d+: (?:(?:text|yield|slots) does not escape|(leaking param: (?:text|yield|slots)$|moved to heap: (?:text|yield|slots)$))`)
	files, fset, proven := map[string]*ast.File{}, token.NewFileSet(), 0
	for _, found := range verdict.FindAllStringSubmatch(string(out), -1) {
		if files[found[1]] == nil {
			files[found[1]], err = parser.ParseFile(fset, "../"+found[1], nil, parser.SkipObjectResolution)
			require.NoError(t, err)
		}
		for _, decl := range files[found[1]].Decls {
			f, ok := decl.(*ast.FuncDecl)
			// A method that returns an iterator is no engine's: it holds the text until the loop runs.
			if ok && f.Recv != nil && !returnsIterator(f) && slices.Contains(lentTo, f.Name.Name) && strconv.Itoa(fset.Position(f.Pos()).Line) == found[2] {
				require.Empty(t, found[3], found[0])
				proven++
			}
		}
	}
	require.Greater(t, proven, 40)
}

func returnsIterator(f *ast.FuncDecl) bool {
	return f.Type.Results != nil && strings.HasPrefix(types.ExprString(f.Type.Results.List[0].Type), "iter.")
}
