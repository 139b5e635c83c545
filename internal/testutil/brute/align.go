package brute

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/matchgen/matchgen/internal/testutil/oracle"
	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/spec"
)

var cigarRun = regexp.MustCompile(`([1-9][0-9]*)([=XID])`)

// CheckAlignment replays the CIGAR of a match in an inexact block, and says what is wrong with it.
func CheckAlignment(p *spec.Pattern, text string, m runtime.Match, cigar string) error {
	items := p.Entries[m.Pattern].Items
	if len(items) > 1 || items[0].Regexp != nil || p.Subpattern > 0 || p.Sequence && p.Gap != 0 {
		if cigar != "" {
			return fmt.Errorf("got %s for an entry that has no alignment", cigar)
		}
		return nil
	}
	steps, spelt := "", ""
	for _, run := range cigarRun.FindAllStringSubmatch(cigar, -1) {
		if n, _ := strconv.Atoi(run[1]); !strings.HasSuffix(steps, run[2]) {
			steps, spelt = steps+strings.Repeat(run[2], n), spelt+run[0]
		}
	}
	if spelt != cigar {
		return fmt.Errorf("%q is not a row of different runs", cigar)
	}
	symbols, _ := oracle.Symbols(text[m.Start:m.End], p.Bytes)
	distance, err := (&measure{Pattern: p, word: literal(p, items[0])}).replay(steps, symbols)
	if err == nil && distance != m.Distance {
		err = fmt.Errorf("it has the distance %d", distance)
	}
	if err != nil {
		return fmt.Errorf("%q: %w", cigar, err)
	}
	return nil
}

func (m *measure) replay(steps string, symbols []rune) (distance int, err error) {
	if len(steps)-strings.Count(steps, "D") != len(m.word) || len(steps)-strings.Count(steps, "I") != len(symbols) {
		return 0, errors.New("it does not cover the entry and the match")
	}
	for place := 0; steps != ""; steps = steps[1:] {
		at := m.word[min(place, len(m.word)-1)]
		switch step := steps[0]; {
		case step == 'D' && (m.editable(place) || m.editable(place-1)):
			distance, symbols = distance+1, symbols[1:]
		case step == 'D' || step != '=' && at.exact:
			return 0, errors.New("it edits an exact part")
		case step == 'I':
			distance, place = distance+1, place+1
		case m.Distance == spec.Damerau && strings.HasPrefix(steps, "XX") && m.editable(place+1) &&
			at.difference(symbols[1]) == 0 && m.word[place+1].difference(symbols[0]) == 0:
			distance, place, symbols, steps = distance+1, place+2, symbols[2:], steps[1:]
		case at.difference(symbols[0]) == 0 != (step == '='):
			return 0, fmt.Errorf("place %d is not %c", place, step)
		default:
			distance, place, symbols = m.add(distance, at.difference(symbols[0])), place+1, symbols[1:]
		}
	}
	return distance, nil
}
