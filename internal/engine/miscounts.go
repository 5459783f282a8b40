package engine

import (
	"fmt"
	"slices"

	"github.com/steplint/steplint/internal/catalogue"
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/population"
)

// BlameEdition makes one finding of the wrong parameter counts that are right in another edition
// of the built-in modules' protocol, and reports whether there is such an edition.
func (s *Schemas) BlameEdition(pop *population.Population) bool {
	if around := (surroundings{Schemas: s, model: pop.Model}); len(pop.Miscounts) == 0 || !around.has("arm") && !around.isLongForm() {
		return false
	}
	var (
		best      *catalogue.Outline
		explained map[population.ID]bool
	)
	for _, o := range s.library.builtin.Protocol().ARMs {
		if fitting := miscountsThatFit(pop, o); len(fitting) > len(explained) && !contradicts(pop, o) {
			best, explained = o, fitting
		}
	}
	if best == nil {
		return false
	}
	isExplained := func(f diag.Finding) bool { return f.Rule == diag.AttributeCount && explained[f.Instance] }
	first := slices.IndexFunc(pop.Findings, isExplained)
	finding, others := pop.Findings[first], ""
	if len(explained) > 1 {
		others = ", and so would " + diag.Count(len(explained)-1, "other instance") + " with a wrong count"
	}
	finding.Message += fmt.Sprintf("; it would fit %s%s: if the file follows that edition, %s", best.Title, others, checkCommand(best.Edition))
	pop.Findings = slices.Insert(slices.DeleteFunc(pop.Findings, isExplained), first, finding)
	return true
}

func miscountsThatFit(pop *population.Population, o *catalogue.Outline) map[population.ID]bool {
	fitting := map[population.ID]bool{}
	for _, m := range pop.Miscounts {
		if count, varies := o.Counts[m.Entity.Key]; varies && count == m.Count {
			fitting[m.Instance] = true
		}
	}
	return fitting
}

// contradicts reports whether an instance that was read would have a wrong count in an edition.
func contradicts(pop *population.Population, o *catalogue.Outline) bool {
	return slices.ContainsFunc(pop.Instances, func(instance population.Instance) bool {
		if !instance.Readable() {
			return false
		}
		shape := pop.Shapes[instance.Shape]
		count, varies := o.Counts[shape.Leaves[0].Key]
		return varies && len(shape.Leaves) == 1 && count != len(shape.Slots)
	})
}
