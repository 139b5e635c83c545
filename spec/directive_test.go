package spec

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestDirectives(t *testing.T) {
	inFolder(t,
		"go.mod", "module example.com/app\n\ngo 1.26.0\n",
		"names/names.go", "package names\n\nconst Get = \"GET\"\n",
		"other.go", "package app\n\nconst digits = `[0-9]+`\n\nvar _ = Methods.Count\n\nfunc broken( {\n",
		"app.go", `package app

import "example.com/app/names"

type method string

// The methods.
//
//matchgen:literal Methods (case=ascii, word)
const (
	get       method = names.Get
	put, post        = "PUT", "PO" + "ST"
	//matchgen:regexp Code
	code = "E" + digits
)

const decoy = `+"`\n//matchgen:literal Decoy\n`\n",
		"app_test.go", "package app\n\n//matchgen:literal InTest\nconst tested = digits\n",
		"app_plan9.go", "package app\n\n//matchgen:literal Elsewhere\nconst far = \"far\"\n",
	)
	for path, want := range map[string][]string{
		"app.go": {
			"Methods get GET app.go:11:2", "Methods put PUT app.go:12:2", "Methods post POST app.go:12:7",
			"Methods code E[0-9]+ app.go:14:2", "Code code regexp E[0-9]+ app.go:14:2",
		},
		"app_test.go":  {"InTest tested [0-9]+ app_test.go:4:7"},
		"app_plan9.go": {"Elsewhere far far app_plan9.go:4:7"},
	} {
		file, ds := Load(path)
		require.Empty(t, ds)
		var got []string
		for _, block := range file.Blocks {
			b := block.(*Pattern)
			assert.Equal(t, b.Name == "Methods", b.Word)
			for _, e := range b.Entries {
				text := e.Items[0].Text
				if e.Items[0].Regexp != nil {
					text = "regexp " + text
				}
				got = append(got, b.Name+" "+e.Label+" "+text+" "+e.Pos.String())
			}
		}
		assert.Equal(t, want, got)
	}
}
