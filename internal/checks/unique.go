package checks

import (
	"strings"

	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

var uniqueRules = &Check{Jobs: (*Pass).uniqueJobs}

func (p *Pass) uniqueJobs() []Job {
	var jobs []Job
	for _, e := range p.Pop.Model.Entities {
		for _, rule := range e.Uniques {
			if p.Enabled(rule.ID) && len(p.Pop.Extent(e)) > 1 {
				p.describe(rule.ID, rule.Description)
				budget := p.budget(rule.ID, func() []population.ID { return p.Pop.Extent(e) })
				jobs = append(jobs, func(w *Worker) { w.checkUnique(rule, p.Pop.Extent(e), budget) })
			}
		}
	}
	return jobs
}

// checkUnique reports each instance whose values an earlier one has. An unset value equals
// nothing, so an instance that has one is never reported.
func (w *Worker) checkUnique(rule *schema.Unique, instances []population.ID, budget *budget) {
	defer w.stop(rule.ID, w.start())
	seen := newRepeatFinder(len(instances))
	var values, earlier []eval.Value
	for i, id := range instances {
		if !budget.allows(id) || i%BatchSize == 0 && w.Ctx.Err() != nil {
			return
		}
		var cause *eval.Undecided
		values, cause = w.valuesOf(id, rule, values[:0])
		if cause != nil {
			budget.spend(id, cause)
			w.undecided(w.AtInstance(rule.ID, id, ""), rule.ID, cause)
			continue
		}
		hash, comparable := w.hashAll(values)
		if !comparable {
			continue
		}
		first := seen.firstLike(i, hash, func(j int) bool {
			earlier, _ = w.valuesOf(instances[j], rule, earlier[:0]) // they were read once already
			for k, a := range rule.Attributes {
				if !w.Machine.Identical(values[k], earlier[k], a.Type) {
					return false
				}
			}
			return true
		})
		if first >= 0 {
			w.reportRepeat(rule, id, instances[first], values)
			w.fileFrom(BatchSize)
		}
	}
}

func (w *Worker) valuesOf(id population.ID, rule *schema.Unique, into []eval.Value) ([]eval.Value, *eval.Undecided) {
	for _, a := range rule.Attributes {
		value, faulty, cause := w.Machine.Attribute(eval.InstanceValue(id), w.Pop.ShapeOf(id).Field(a))
		if cause != nil {
			return into, cause
		}
		if faulty {
			w.block(w.Machine.Taint())
			return append(into, eval.Value{}), nil
		}
		into = append(into, value)
	}
	return into, nil
}

func (w *Worker) hashAll(values []eval.Value) (combined uint64, ok bool) {
	const prime = 0x100000001b3
	for _, value := range values {
		hash, ok := w.Machine.Hash(value)
		if !ok {
			return 0, false
		}
		combined = (combined ^ hash) * prime
	}
	return combined, true
}

func (w *Worker) reportRepeat(rule *schema.Unique, id, first population.ID, values []eval.Value) {
	shown := make([]string, len(values))
	for i, value := range values {
		shown[i] = rule.Attributes[i].Name + " = " + w.Machine.Brief(value)
	}
	finding := w.AtInstance(rule.ID, id, "%s violates %s: %s already has %s",
		source.Clip(w.Pop.Name(id), 80), rule.Name, source.Clip(w.Pop.Name(first), 80), strings.Join(shown, ", "))
	if len(rule.Attributes) == 1 {
		finding.Attribute = rule.Attributes[0].Name
	}
	finding = finding.WithNote(w.Pop.Place(w.Pop.Instances[first].Pos), "first used here")
	w.Report(finding.WithNote(rule.Place, rule.Name+" is declared here"))
}
