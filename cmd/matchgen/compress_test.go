package main

import (
	"bytes"
	"os"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/matchgen/matchgen/runtime/mpm"
)

// huge runs "huge FILE": it writes a .mpm file of 2^60 letters a.
func huge(ts *testscript.TestScript, _ bool, args []string) {
	rules := []mpm.Rule{mpm.Letter('a')}
	for k := range 60 {
		rules = append(rules, mpm.Pair(k, k))
	}
	text, err := mpm.FromRules(rules)
	ts.Check(err)
	var file bytes.Buffer
	ts.Check(text.Encode(&file))
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), file.Bytes(), 0o666))
}
