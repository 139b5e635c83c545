package gen

import (
	"regexp"
	"regexp/syntax"

	"github.com/matchgen/matchgen/runtime"
	"github.com/matchgen/matchgen/spec"
)

// addRegexpAPI makes the variable of a block with api=regexp a [runtime.Regexp].
func addRegexpAPI(p *Plan, b *spec.Pattern, ds *spec.Diagnostics) {
	item := b.Entries[0].Items[0]
	switch {
	case len(b.Entries) > 1:
		ds.Errorf(b.Entries[1].Pos, "a block with api=regexp has one entry; give this one a block of its own")
		return
	case len(b.Entries[0].Items) > 1:
		ds.Errorf(b.Entries[0].Pos, `a block with api=regexp has one regexp, and no "then"`)
		return
	case item.Regexp == nil:
		ds.Errorf(b.Entries[0].Pos, "a block with api=regexp has a regexp, not a literal")
		return
	}
	// What LiteralPrefix gives depends on the engine that package regexp picks, so only that can say.
	model, err := regexp.Compile(item.Text)
	var program *syntax.Prog
	if err == nil {
		program, err = syntax.Compile(item.Regexp.Simplify())
	}
	if err != nil {
		ds.Errorf(b.Entries[0].Pos, "%v", err)
		return
	}
	p.Regexp = &runtime.Regexp{
		Source:     item.Text,
		GroupNames: model.SubexpNames(),
		Anchored:   program.StartCond()&syntax.EmptyBeginText != 0,
		Tables:     p.Matcher,
	}
	p.Regexp.Prefix, p.Regexp.OnlyPrefix = model.LiteralPrefix()
	// The variable takes the place of a regexp in a package that has its own names, so it brings no others.
	p.Constants = nil
}
