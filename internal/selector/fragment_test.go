package selector

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/matchgen/matchgen/spec"
)

func TestWhatAnActionDoes(t *testing.T) {
	for text, want := range map[string]struct{ picks, changes bool }{
		"return x":                           {true, false},
		"ctx.steps++; return x // a comment": {true, false},
		"return other":                       {false, false},
		"return ctx.Copy(x)":                 {false, false},
		"y := x; return y":                   {false, false},
		"if ctx.ok { return nil }; return x": {false, false},
		"x.Op = Add; return x":               {false, true},
		"x.Args[0].Val++; return nil":        {false, true},
		"ctx.Swap(x); return x":              {false, true},
	} {
		action := &spec.Fragment{Code: spec.Code{Text: text}}
		assert.Equal(t, want.picks, OnlyPicks(action, map[string]bool{"x": true}), text)
		assert.Equal(t, want.changes, MayChangeNodes(action), text)
	}
}
