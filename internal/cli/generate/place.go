package generate

import (
	"cmp"
	"fmt"
	"go/build/constraint"
	"slices"
	"strings"
)

// followNodes gives a job's output the package, the build constraint and, for types of a test, the
// name of the files that declare what its tree blocks use.
func (j *job) followNodes(mayRename bool) error {
	var all constraint.Expr
	var seen []string
	var pkg string
	for _, p := range j.plans {
		s := p.Selector
		if s == nil {
			continue
		}
		if pkg = cmp.Or(pkg, s.Package); s.Package != "" && s.Package != pkg {
			return fmt.Errorf("the types of %s are in package %s, and those of an earlier block in %s; "+
				"give each its own spec", s.Name, s.Package, pkg)
		}
		if s.TestOnly && !isTest(j.output) {
			if !mayRename {
				return fmt.Errorf("the types of %s are declared in a test, so the output's name must end in _test.go",
					s.Name)
			}
			j.output = strings.TrimSuffix(j.output, ".go") + "_test.go"
		}
		if s.Constraint == nil || slices.Contains(seen, s.Constraint.String()) {
			continue
		}
		if seen = append(seen, s.Constraint.String()); all == nil {
			all = s.Constraint
		} else {
			all = &constraint.AndExpr{X: all, Y: s.Constraint}
		}
	}
	if j.pkg = cmp.Or(j.pkg, pkg); all != nil {
		j.constraint = "//go:build " + all.String()
	}
	return nil
}
