package templates

import (
	"go/ast"
	"go/constant"
	"go/format"
	"go/parser"
	"go/token"
	"go/types"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func randomText(r *rand.Rand, count int, pieces ...string) string {
	var b strings.Builder
	for range count {
		b.WriteString(pieces[r.IntN(len(pieces))])
	}
	return b.String()
}

func TestConstantsKeepTheirValue(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	var everyByte []string
	for c := range 256 {
		everyByte = append(everyByte, string([]byte{byte(c)}))
	}
	kinds := [][]string{
		everyByte, {"\x00"}, {"a"}, {`\d`, `"`, "é", "word "},
		{"`", `\`, "\r", "\n", "\ufeff", "\u202e", "\ufffd", "\U000e0001", "語", "*/"},
	}
	for _, pieces := range kinds {
		for _, count := range []int{0, 1, 44, 45, 177, 178, 179, 1000, 40000} {
			value := randomText(r, count, pieces...)
			code := appendConstant([]byte("package p\n"), "table", value)
			formatted, err := format.Source(code)
			require.NoError(t, err)
			require.Equal(t, string(formatted), string(code))
			require.NotContains(t, string(code), "\u202e")
			for line := range strings.SplitSeq(strings.ReplaceAll(string(code), "\t", "        "), "\n") {
				require.LessOrEqual(t, len(line), maxColumns)
			}
			files := token.NewFileSet()
			file, err := parser.ParseFile(files, "p.go", code, 0)
			require.NoError(t, err)
			pkg, err := new(types.Config).Check("p", files, []*ast.File{file}, nil)
			require.NoError(t, err)
			require.Equal(t, value, constant.StringVal(pkg.Scope().Lookup("table").(*types.Const).Val()))
		}
	}
}

func TestLongSumsAreGrouped(t *testing.T) {
	for _, value := range []string{
		strings.Repeat("\x00", 200000), randomText(rand.New(rand.NewPCG(3, 4)), 200000, "\x00", "\x01"),
	} {
		groups := strings.Split(string(appendConstant(nil, "table", value)), "\n\t(")
		require.Greater(t, len(groups), 3)
		for _, group := range groups {
			require.LessOrEqual(t, strings.Count(group, "+"), mostGroupLines+1)
		}
	}
}

func TestAnInsertionChangesFewLines(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	value := randomText(r, 10000, "\x00\x00", "\x00\x01", "a\x00", "bc")
	before := strings.Split(string(appendConstant(nil, "table", value)), "\n")
	const trials = 20
	changed := 0
	for range trials {
		at := r.IntN(len(value))
		for line := range strings.SplitSeq(string(appendConstant(nil, "table", value[:at]+"new"+value[at:])), "\n") {
			if !slices.Contains(before, line) {
				changed++
			}
		}
	}
	require.Greater(t, len(before), 300)
	require.Less(t, changed, 6*trials)
}
