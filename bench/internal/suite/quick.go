package suite

import (
	"fmt"

	"github.com/matchgen/matchgen/bench/internal/cache"
	"github.com/matchgen/matchgen/bench/internal/measure"
	"github.com/matchgen/matchgen/gen"
	"github.com/matchgen/matchgen/spec"
)

// lookup returns the matcher for each spec: the generated one, or else one built when it is first
// asked for, which holds the same tables on the heap.
func (matchers Matchers) lookup() func(source string) measure.Generated {
	built := map[string]measure.Generated{"": {}} // a peer has no spec
	return func(source string) measure.Generated {
		g, ok := built[source]
		if !ok {
			if g, ok = matchers[cache.Key(source)]; !ok {
				g = compile(source)
			}
			built[source] = g
		}
		return g
	}
}

func compile(source string) measure.Generated {
	file, ds := spec.Parse("m.match", []byte(source))
	if ds.HasErrors() {
		return measure.Generated{Refusal: fmt.Sprint(ds)}
	}
	plan, ds := gen.Compile(file, file.Blocks[0])
	if ds.HasErrors() {
		return measure.Generated{Refusal: fmt.Sprint(ds)}
	}
	if plan.Regexp != nil {
		return measure.Generated{Value: plan.Regexp, Engine: plan.Engine}
	}
	return measure.Generated{Value: plan.Value, Engine: plan.Engine}
}
