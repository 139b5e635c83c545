package migrate

import (
	"cmp"
	gobuild "go/build"
	"go/build/constraint"
	"slices"
	"strings"

	"github.com/matchgen/matchgen/internal/gosyntax"
	"github.com/matchgen/matchgen/internal/platform"
)

// A target is the settings of a build. Empty fields are as on this machine.
type target struct {
	system, architecture string
	tags                 string // with commas between
}

func (t target) String() string { return strings.Join(append(t.environment(), t.flags()...), " ") }

func compareTargets(a, b target) int {
	return cmp.Or(cmp.Compare(len(a.tags), len(b.tags)), cmp.Compare(a.String(), b.String()))
}

func (t target) environment() []string {
	if t.system == "" {
		return nil
	}
	return []string{"GOOS=" + t.system, "GOARCH=" + t.architecture, "CGO_ENABLED=0"}
}

func (t target) flags() []string {
	if t.tags == "" {
		return nil
	}
	return []string{"-tags=" + t.tags}
}

// builds reports whether a file's name and constraint admit it.
func (t target) builds(f *file) bool {
	context := gobuild.Default
	if t.system != "" {
		context.GOOS, context.GOARCH, context.CgoEnabled = t.system, t.architecture, false
	}
	context.BuildTags = strings.Split(t.tags, ",")
	return platform.Builds(context, f.name(), f.text)
}

// targetFor returns a build that holds a file which this machine's leaves out. It prefers one with no tags.
func targetFor(f *file) (target, bool) {
	const mostTags = 6
	tags := customTags(gosyntax.BuildLine(f.syntax))
	for subset := range 1 << min(len(tags), mostTags) {
		var set []string
		for i, tag := range tags {
			if subset>>i&1 != 0 {
				set = append(set, tag)
			}
		}
		for _, pair := range append([]string{""}, platform.All...) {
			t := target{tags: strings.Join(set, ",")}
			if t.system, t.architecture, _ = strings.Cut(pair, "/"); t != (target{}) && t.builds(f) {
				return t, true
			}
		}
	}
	return target{}, false
}

// customTags returns the tags in a build constraint that are for -tags to set. By custom, "ignore" never is.
func customTags(expr constraint.Expr) (tags []string) {
	reserved := strings.Split("ignore/unix/cgo/gc/gccgo/"+strings.Join(platform.All, "/"), "/")
	if expr != nil {
		expr.Eval(func(tag string) bool { // which asks about every tag
			if !slices.Contains(reserved, tag) && !strings.Contains(tag, ".") && !slices.Contains(tags, tag) {
				tags = append(tags, tag)
			}
			return false
		})
	}
	return tags
}
