package spec

import (
	"maps"
	"slices"
)

// regexpAPIOptions are the options that leave a block's answers those of package regexp.
var regexpAPIOptions = []string{"api", "prefer", "engine", "budget", "sample"}

// checkRegexpAPI reports the options that a block with api=regexp cannot have.
func (p *parser) checkRegexpAPI(b *Pattern, o options) {
	if !b.RegexpAPI {
		return
	}
	const why = "a Regexp does only what package regexp does"
	for _, name := range slices.Sorted(maps.Keys(o.set)) {
		switch {
		case name == "case":
			p.errorf(o.pos(name), "options case and api=regexp clash: write (?i) in the regexp")
		case name == "prefer" && o.set[name].value == "best":
			p.errorf(o.pos(name), "options prefer=best and api=regexp clash: %s", why)
		case !slices.Contains(regexpAPIOptions, name):
			p.errorf(o.pos(name), "options %s and api=regexp clash: %s", name, why)
		}
	}
}
