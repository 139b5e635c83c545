package templates

import (
	"reflect"
	"strings"
	"testing"

	"github.com/dave/jennifer/jen"
	"github.com/stretchr/testify/require"
)

type Leaf struct {
	Text  string `doc:"A word."`
	Cells [4]uint16
}

type Cached struct {
	Size  int
	cache *int
}

type Branch struct {
	Leaves []*Leaf
	Cached *Cached
}

func renderBlocks(t *testing.T, a, b *Branch) string {
	var data dataSection
	data.add("A", reflect.ValueOf(a))
	data.add("B", reflect.ValueOf(b))
	code, err := data.render(jen.NewFile("p"))
	require.NoError(t, err)
	return strings.ReplaceAll(string(code), "matchgen_templates.", "")
}

func TestEqualPartsAreSharedBetweenBlocks(t *testing.T) {
	long := strings.Repeat("long", 20)
	block := func(own uint16) *Branch {
		return &Branch{Leaves: []*Leaf{{Text: "both"}, {Text: long, Cells: [4]uint16{0, own}}}}
	}
	require.Equal(t, `
// The tables. Only the runtime reads them.

var _A_tables = Branch{
	Leaves: []*Leaf{
		&_A_leaf,
		{
			// A word.
			Text:  _A_text,
			Cells: [4]uint16{0, 1},
		},
	},
}

var _A_leaf = Leaf{Text: "both"}

var _B_tables = Branch{Leaves: []*Leaf{&_A_leaf, {Text: _A_text, Cells: [4]uint16{0, 2}}}}

const _A_text = "`+long+`"
`, renderBlocks(t, block(1), block(2)))
}

func TestValuesWithStateAreSharedOnlyIfTheSame(t *testing.T) {
	one, other := &Cached{Size: 7, cache: nil}, &Cached{Size: 7}
	require.Equal(t, 2, strings.Count(renderBlocks(t, &Branch{Cached: one}, &Branch{Cached: other}), "Size: 7"))
	require.Equal(t, 1, strings.Count(renderBlocks(t, &Branch{Cached: one}, &Branch{Cached: one}), "Size: 7"))
}
