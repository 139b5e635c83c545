package platform

import (
	"go/build"
	"go/parser"
	"go/token"
	"slices"
	"strings"

	"github.com/matchgen/matchgen/internal/gosyntax"
)

// A Target is the settings of a build. Empty fields are as on this machine.
type Target struct {
	System, Architecture string
	Tags                 string // with commas between
}

func (t Target) String() string { return strings.Join(append(t.Environment(), t.Flags()...), " ") }

// Environment returns what the go command needs in its environment.
func (t Target) Environment() []string {
	if t.System == "" {
		return nil
	}
	return []string{"GOOS=" + t.System, "GOARCH=" + t.Architecture, "CGO_ENABLED=0"}
}

// Flags returns what the go command needs among its arguments.
func (t Target) Flags() []string {
	if t.Tags == "" {
		return nil
	}
	return []string{"-tags=" + t.Tags}
}

// Builds reports whether the name and the constraint of a Go file admit it.
func (t Target) Builds(name, source string) bool {
	context := build.Default
	if t.System != "" {
		context.GOOS, context.GOARCH, context.CgoEnabled = t.System, t.Architecture, false
	}
	context.BuildTags = strings.Split(t.Tags, ",")
	return builds(context, name, source)
}

// TargetFor returns a build that holds a Go file and has the given tags. It prefers one with no
// further tags, and then this machine's platform.
func TargetFor(name, source string, tags []string) (Target, bool) {
	const mostTags = 6
	custom := customTags(source)
	for subset := range 1 << min(len(custom), mostTags) {
		set := slices.Clone(tags)
		for i, tag := range custom {
			if subset>>i&1 != 0 {
				set = append(set, tag)
			}
		}
		for _, pair := range append([]string{""}, all...) {
			t := Target{Tags: strings.Join(set, ",")}
			if t.System, t.Architecture, _ = strings.Cut(pair, "/"); t.Builds(name, source) {
				return t, true
			}
		}
	}
	return Target{}, false
}

// customTags returns the tags in a file's constraint that are for -tags to set. By custom, "ignore" never is.
func customTags(source string) (tags []string) {
	header, _ := parser.ParseFile(token.NewFileSet(), "", source, parser.PackageClauseOnly|parser.ParseComments)
	reserved := strings.Split("ignore/unix/cgo/gc/gccgo/"+strings.Join(all, "/"), "/")
	if expr := gosyntax.BuildLine(header); expr != nil {
		expr.Eval(func(tag string) bool { // which asks about every tag
			if !slices.Contains(reserved, tag) && !strings.Contains(tag, ".") && !slices.Contains(tags, tag) {
				tags = append(tags, tag)
			}
			return false
		})
	}
	return tags
}
