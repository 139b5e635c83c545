package cli

import (
	"flag"
	"fmt"
	"strings"

	"github.com/matchgen/matchgen/gen"
	"github.com/matchgen/matchgen/internal/progress"
	"github.com/matchgen/matchgen/internal/suggest"
	"github.com/matchgen/matchgen/spec"
)

// TagsFlag declares -tags, which sets a loader's build tags.
func TagsFlag(flags *flag.FlagSet, loader *spec.Loader) {
	flags.Func("tags", "read Go files with the build tags in `LIST`, as go build does", func(list string) error {
		loader.Tags = strings.FieldsFunc(list, func(r rune) bool { return r == ',' || r == ' ' })
		return nil
	})
}

// Compile plans the given blocks of a file, and leaves out those that have errors.
func Compile(file *spec.File, blocks []spec.Block, status *progress.Line) (plans []*gen.Plan, ds spec.Diagnostics) {
	for i, block := range blocks {
		status.Set("building %s, block %d of %d in %s", block.Head().Name, i+1, len(blocks), file.Path)
		plan, more := gen.Compile(file, block)
		if ds = append(ds, more...); plan != nil {
			plans = append(plans, plan)
		}
	}
	return plans, ds
}

// NamedBlock returns the block of a file that has the given name.
func NamedBlock(file *spec.File, name string) (spec.Block, error) {
	var names []string
	for _, block := range file.Blocks {
		if block.Head().Name == name {
			return block, nil
		}
		names = append(names, block.Head().Name)
	}
	return nil, fmt.Errorf("%s has no block %q, only %s%s",
		file.Path, name, strings.Join(names, ", "), suggest.Hint(name, names))
}
