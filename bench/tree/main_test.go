package main

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// A run fails unless every contender gives the same answers. The large grammars take too long to compile here.
func TestParts(t *testing.T) {
	if testing.Short() {
		t.Skip("runs the go command")
	}
	t.Chdir("..")
	for name, want := range map[string]string{"engines": `\| the same as one tree +\| fields .* 0 \|`,
		"lint": `\| 100 rules +\|`} {
		part, err := partNamed(name)
		require.NoError(t, err)
		report, err := part.run(settings{duration: time.Microsecond, files: 40})
		require.NoError(t, err)
		require.Regexp(t, want, report)
	}
}

func TestGoRulesAreRead(t *testing.T) {
	g, err := readGoRules()
	if err != nil {
		t.Skip(err)
	}
	require.Len(t, g.operators, goOperatorCount)
	require.Len(t, g.rules, goRuleCount-goOperatorCount)
	require.Contains(t, g.selector(), "v -> n:opAdd64(opConst64(), opConst64()) cost 1\n")
}
