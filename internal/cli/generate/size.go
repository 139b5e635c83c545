package generate

import (
	"github.com/matchgen/matchgen/gen"
	"github.com/matchgen/matchgen/spec"
	"github.com/matchgen/matchgen/templates"
)

// sizeWarnings returns a warning for each block of a printed job that is too large to review.
func (j *job) sizeWarnings() (ds spec.Diagnostics) {
	for _, p := range j.plans {
		warnings := p.OutputWarnings(len(j.code))
		if warnings != nil && len(j.plans) > 1 {
			alone, _ := templates.File(j.pkg, j.source, []*gen.Plan{p}) // it has been printed once without an error
			warnings = p.OutputWarnings(len(alone))
		}
		ds = append(ds, warnings...)
	}
	return ds
}
