package main

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"time"
)

// A tally counts what was compared. Each map holds all the cases, by another key.
type tally struct {
	Blocks, Matchers, Texts, Failures int64
	Kinds, Engines, Units, Methods    map[string]int64
}

func newTally() *tally {
	return &tally{
		Kinds: map[string]int64{}, Engines: map[string]int64{}, Units: map[string]int64{}, Methods: map[string]int64{},
	}
}

func (t *tally) cases() (n int64) {
	for _, count := range t.Kinds {
		n += count
	}
	return n
}

func (t *tally) groups() []map[string]int64 {
	return []map[string]int64{t.Kinds, t.Engines, t.Units, t.Methods}
}

func (t *tally) add(other *tally) {
	t.Blocks, t.Matchers = t.Blocks+other.Blocks, t.Matchers+other.Matchers
	t.Texts, t.Failures = t.Texts+other.Texts, t.Failures+other.Failures
	for i, group := range other.groups() {
		for key, n := range group {
			t.groups()[i][key] += n
		}
	}
}

func (t *tally) print(w io.Writer, took time.Duration) {
	for i, title := range []string{"kind", "engine", "vector unit", "method"} {
		fmt.Fprintf(w, "Cases by %s\n", title)
		for _, key := range slices.Sorted(maps.Keys(t.groups()[i])) {
			fmt.Fprintf(w, "%12d  %s\n", t.groups()[i][key], key)
		}
	}
	fmt.Fprintf(w, "%d cases on %d texts, from %d matchers for %d blocks, in %v. Failures: %d.\n",
		t.cases(), t.Texts, t.Matchers, t.Blocks, took.Round(time.Second), t.Failures)
}
