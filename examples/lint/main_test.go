package main

import (
	"testing"

	"golang.org/x/tools/go/analysis/analysistest"
)

// The sample's comments say what must be reported, and the golden file is the sample after -fix.
func TestSample(t *testing.T) {
	if testing.Short() {
		t.Skip("runs the go command")
	}
	analysistest.RunWithSuggestedFixes(t, analysistest.TestData(), analyzer, "sample")
}
