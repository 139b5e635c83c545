package generate

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/matchgen/matchgen/internal/platform"
	"github.com/matchgen/matchgen/spec"
)

// A claim is a package-level name that a job generates, and the place in its source that asks for it.
type claim struct {
	name string
	pos  spec.Pos
}

// claims lists the names in a job's output. One that the spec does not spell out goes to the block
// whose name it carries.
func (j *job) claims() (claims []claim) {
	rest := declarations(j.output, j.code)
	for _, p := range j.plans {
		h := p.Block.Head()
		claims = append(claims, claim{h.Name, h.Pos})
		for _, c := range p.Constants {
			claims = append(claims, claim{c.Name, c.Pos})
		}
	}
	for _, c := range claims {
		delete(rest, c.name)
	}
	for _, name := range slices.Sorted(maps.Keys(rest)) {
		owner := &spec.Header{Pos: spec.Pos{File: j.source.Path}}
		for _, p := range j.plans {
			h := p.Block.Head()
			if len(h.Name) > len(owner.Name) && strings.Contains(strings.ToLower(name), strings.ToLower(h.Name)) {
				owner = h
			}
		}
		claims = append(claims, claim{name, owner.Pos})
	}
	return claims
}

// checkNames reports generated names that would be declared twice in their package: the compiler
// would say so too, but of a line in a generated file.
func (g *generator) checkNames() {
	type scope struct {
		dir *folder
		pkg string
	}
	taken := map[scope]map[string]spec.Pos{}
	var scopes []scope
	reported := map[spec.Pos]bool{}
	collide := func(c claim, other spec.Pos) {
		if !reported[c.pos] {
			reported[c.pos] = true
			g.diagnostics.Errorf(c.pos, "the Go name %s is already declared at %s", c.name, other)
		}
	}
	for _, j := range g.jobs {
		if j.code == nil || j.constraint != "" || platform.Suffix(filepath.Base(j.output)) != "" {
			continue
		}
		s := scope{g.folder(filepath.Dir(j.output)), j.pkg}
		if taken[s] == nil {
			taken[s], scopes = map[string]spec.Pos{}, append(scopes, s)
		}
		for _, c := range j.claims() {
			if other, ok := taken[s][c.name]; ok {
				collide(c, other)
			} else {
				taken[s][c.name] = c.pos
			}
		}
	}
	for _, s := range scopes {
		for _, file := range s.dir.goFiles {
			if file.pkg == s.pkg && file.constraint == "" && platform.Suffix(file.name()) == "" &&
				!g.replaces(file.path) {
				for _, c := range g.rivals(s.dir, file, taken[s]) {
					collide(claim{c.name, taken[s][c.name]}, c.pos)
				}
			}
		}
	}
}

// replaces reports whether the run writes or removes a file.
func (g *generator) replaces(path string) bool {
	return slices.Contains(g.orphans, path) || g.writes(path)
}

// rivals returns the claims of a file outside the run on names that the run takes.
//
// A generated file may only be out of date. If its spec was renamed it is removed, and if a block
// has moved out of its spec, a later run will mend it.
func (g *generator) rivals(dir *folder, file *goFile, taken map[string]spec.Pos) (rivals []claim) {
	code := file.source()
	declared := declarations(file.path, code)
	maps.Copy(declared, importNames(file.path, code))
	for _, name := range slices.Sorted(maps.Keys(declared)) {
		if _, ok := taken[name]; ok {
			at := declared[name]
			rivals = append(rivals, claim{name, spec.Pos{File: file.path, Line: at.Line, Col: at.Column}})
		}
	}
	if len(rivals) == 0 || !file.origin.isGenerated() || file.origin.isElsewhere() {
		return rivals
	}
	path := filepath.Join(dir.path, file.origin.name)
	if _, err := os.Stat(path); err != nil {
		if !file.origin.isBeside() || !dir.hasLostItsSource(file, nil) {
			return rivals
		}
		g.remove(file.path)
		return nil
	}
	if slices.ContainsFunc(g.jobs, func(j *job) bool { return sameSource(j.source.Path, path) }) {
		g.diagnostics.Warnf(spec.Pos{File: file.path},
			"this file is also generated from %s, and declares the same names; remove one of the two", file.origin.name)
		return nil
	}
	source, _ := g.loader.Load(path) // its own run reports what is wrong with it
	current := &job{source: source, output: file.path}
	if g.build(current); current.code == nil {
		return nil
	}
	return slices.DeleteFunc(current.claims(), func(c claim) bool {
		_, ok := taken[c.name]
		return !ok
	})
}
