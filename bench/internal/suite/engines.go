package suite

import (
	"fmt"
	"strings"

	"github.com/matchgen/matchgen/bench/internal/measure"
	"github.com/matchgen/matchgen/bench/internal/workload"
)

func forcedEngines(c *Config) ([]measure.Table, error) {
	t := measure.Table{
		Title: "Every engine on one literal",
		Note:  "Each literal is cut from its text. A name with a slash is dead-zone with that order and policy.",
	}
	for _, name := range []string{"english", "dna"} {
		text, err := c.builtin.File(name)
		if err != nil {
			return nil, err
		}
		for length := 4; length <= 1024; length *= 2 {
			w := &workload.Workload{
				Name: fmt.Sprint(name, "-", length), Kind: workload.Literal, Text: text,
				Patterns: []string{string(text[len(text)/3:][:length])},
			}
			if c.run.MatchString(w.Name) {
				r := row(w, literalEngines(w)...)
				r.Family = name
				t.Rows = append(t.Rows, r)
			}
		}
	}
	return []measure.Table{t}, nil
}

func literalEngines(w *workload.Workload) (engines []measure.Contender) {
	for name := range strings.FieldsSeq("auto probes teddy hashed aho-corasick q-gram boyer-moore commentz-walter") {
		engines = append(engines, searcher(name, w, "engine="+name))
	}
	for _, order := range []string{"forward", "reverse", "rare"} {
		for _, policy := range []string{"leftmost", "recursive"} {
			engines = append(engines, searcher(order+"/"+policy, w, "engine=dead-zone", "order="+order, "policy="+policy))
		}
	}
	return engines
}
