package generate

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestDeclarationsAroundTables(t *testing.T) {
	table := `"` + strings.Repeat(`\x00\"`, headSize) + `"`
	source := []byte("package p\nconst data = " + table + "\nvar v = T{\n\tRows: " + table +
		",\n}\ntype T struct{}\nfunc (T) method() { var local int }\n")
	assert.Less(t, len(withoutTables(source)), 200)
	names := declarations("p.go", source)
	assert.Equal(t, []string{"T", "data", "v"}, slices.Sorted(maps.Keys(names)))
	assert.Equal(t, 6, names["T"].Line)
}
