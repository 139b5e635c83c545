package main

import (
	"fmt"
	"log"
	"regexp"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/matchgen/matchgen/gen"
	"github.com/matchgen/matchgen/internal/testutil/blocktest"
	"github.com/matchgen/matchgen/internal/testutil/vectorunit"
	"github.com/matchgen/matchgen/spec"
)

// A trial is the soak's work on one block.
type trial struct {
	*block
	number uint64
	kind   string
	tally  *tally
	// What is being done, for a failure to name.
	source, doing, text string
}

// try draws the block with a number, and reports the first thing that goes wrong with it.
func try(number uint64, total *tally) {
	kind := kindOf(number)
	t := &trial{block: kind.draw(seeded(number)), number: number, kind: kind.name, tally: total}
	const patience = 2 * time.Minute
	defer time.AfterFunc(patience, func() { log.Fatal(t.failure(fmt.Errorf("no end after %v", patience))) }).Stop()
	if err := t.run(); err != nil {
		total.Failures++
		log.Print(t.failure(err))
	}
}

func (t *trial) failure(err error) string {
	return fmt.Sprintf("FAIL: -block %d\n%.1500s\n%s on %.600q (%d bytes): %v\n\n",
		t.number, t.source, t.doing, t.text, len(t.text), err)
}

func (t *trial) run() (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%.2500s", cause, debug.Stack())
		}
	}()
	subjects, err := t.build()
	if err != nil {
		return err
	}
	t.tally.Blocks, t.tally.Matchers = t.tally.Blocks+1, t.tally.Matchers+int64(len(subjects))
	refer := t.reference(subjects[0].Block)
	for i := range t.texts {
		t.doing, t.text = "the reference", t.drawText()
		if want := refer(t.text); want != nil {
			t.tally.Texts++
			// Streams and goroutines cost far more to set up than a short search.
			if err := t.compare(subjects, checksFor(t.text, want, i%8 == 0 || len(t.text) > 1000)); err != nil {
				return err
			}
		}
	}
	return nil
}

// A subject is a block as one engine builds it.
type subject struct {
	*gen.Plan
	source string
}

// enginesInError finds the names in the errors for an unknown engine, and for one that cannot serve.
var enginesInError = regexp.MustCompile(`(?:the engines are auto,|these can:) ([a-z, -]+)`)

// build returns the block as the planner makes it, and then as each engine does. It learns the
// engines from the generator's errors, so that a new one needs no change here.
func (t *trial) build() (subjects []subject, err error) {
	t.doing = "generation"
	add := func(options ...string) (ds spec.Diagnostics) {
		t.source = t.spell(options...)
		p, ds := blocktest.Try(t.source)
		if p != nil {
			subjects = append(subjects, subject{p, t.source})
			return nil
		}
		return ds
	}
	if ds := add(); ds != nil {
		return nil, fmt.Errorf("refused: %v", ds)
	}
	named := func(ds spec.Diagnostics) []string {
		if found := enginesInError.FindStringSubmatch(fmt.Sprint(ds)); found != nil {
			return strings.Split(strings.TrimSpace(found[1]), ", ")
		}
		return nil
	}
	engines := named(add("engine=unknown"))
	if engines == nil {
		return nil, fmt.Errorf("the error for an unknown engine names no others")
	}
	for able := engines; len(engines) > 0; engines = engines[1:] {
		options := []string{"engine=" + engines[0]}
		if engines[0] == "dead-zone" {
			options = append(options, t.Pick("order=forward", "order=reverse", "order=rare"),
				t.Pick("policy=leftmost", "policy=recursive"))
		}
		// On many entries these two can take seconds, which other blocks put to better use.
		slow := len(t.lines) > 8 && (engines[0] == "dfa" || engines[0] == "bpma") && t.IntN(10) > 0
		if slices.Contains(able, engines[0]) && !slow {
			if others := named(add(options...)); others != nil {
				able = others
			}
		}
	}
	add(t.Pick("budget=1000", "budget=4000", "budget=20000")) // leaves out tables, if anything fits
	return subjects, nil
}

func (t *trial) compare(subjects []subject, checks []check) (err error) {
	var got answer
	var compared int64
	vectorunit.Each(func(unit string) {
		for i := 0; i < len(subjects) && err == nil; i++ {
			s := subjects[i]
			t.source = s.source
			for _, c := range checks {
				t.doing = c.method
				if got = c.ask(got[:0], s.Plan); !slices.Equal(got, c.want) {
					err = fmt.Errorf("with %s and %s, %s", s.Engine, unit, difference(got, c.want))
					return
				}
			}
			compared++
			t.tally.Engines[s.Engine] += int64(len(checks))
			t.tally.Units[unit] += int64(len(checks))
		}
	})
	for _, c := range checks {
		t.tally.Methods[c.method] += compared
	}
	t.tally.Kinds[t.kind] += compared * int64(len(checks))
	return err
}

func difference(got, want answer) string {
	same := 0
	for same < min(len(got), len(want)) && got[same] == want[same] {
		same++
	}
	from := max(0, same/4*4-4)
	return fmt.Sprintf("from number %d on (a match is pattern, start, end, distance):\n got %v\nwant %v",
		from, got[from:min(len(got), from+24)], want[from:min(len(want), from+24)])
}
