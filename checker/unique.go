package checker

import (
	"strings"

	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

func (p *pass) uniqueJobs() []job {
	var jobs []job
	for _, e := range p.pop.Model.Entities {
		for _, rule := range e.Uniques {
			if p.enabled(rule.ID) && len(p.pop.Extent(e)) > 1 {
				p.report.describe(rule.ID, rule.Description)
				patience := p.tracker(rule.ID, func() []population.ID { return p.pop.Extent(e) })
				jobs = append(jobs, func(w *worker) { w.checkUnique(rule, p.pop.Extent(e), patience) })
			}
		}
	}
	return jobs
}

// checkUnique reports each instance whose values an earlier one has. An unset value equals
// nothing, so an instance that has one is never reported.
func (w *worker) checkUnique(rule *schema.Unique, instances []population.ID, patience *tracker) {
	defer w.stop(rule.ID, w.start())
	seen := newTwinFinder(len(instances))
	var values, earlier []eval.Value
	for i, id := range instances {
		if !patience.tries(id) || i%rangeSize == 0 && w.ctx.Err() != nil {
			return
		}
		var cause *eval.Undecided
		values, cause = w.valuesOf(id, rule, values[:0])
		if cause != nil {
			patience.failed(id, cause)
			w.undecided(w.atInstance(rule.ID, id, ""), rule.ID, cause)
			continue
		}
		hash, comparable := w.hashAll(values)
		if !comparable {
			continue
		}
		first := seen.firstLike(i, hash, func(j int) bool {
			earlier, _ = w.valuesOf(instances[j], rule, earlier[:0]) // they were read once already
			for k, a := range rule.Attributes {
				if !w.machine.Identical(values[k], earlier[k], a.Type) {
					return false
				}
			}
			return true
		})
		if first >= 0 {
			w.reportTwin(rule, id, instances[first], values)
		}
	}
}

func (w *worker) valuesOf(id population.ID, rule *schema.Unique, into []eval.Value) ([]eval.Value, *eval.Undecided) {
	for _, a := range rule.Attributes {
		value, faulty, cause := w.machine.Attribute(eval.InstanceValue(id), w.pop.ShapeOf(id).Field(a))
		if cause != nil {
			return into, cause
		}
		if faulty {
			w.block(w.machine.Taint())
			return append(into, eval.Value{}), nil
		}
		into = append(into, value)
	}
	return into, nil
}

func (w *worker) hashAll(values []eval.Value) (combined uint64, ok bool) {
	const prime = 0x100000001b3
	for _, value := range values {
		hash, ok := w.machine.Hash(value)
		if !ok {
			return 0, false
		}
		combined = (combined ^ hash) * prime
	}
	return combined, true
}

func (w *worker) reportTwin(rule *schema.Unique, id, first population.ID, values []eval.Value) {
	shown := make([]string, len(values))
	for i, value := range values {
		shown[i] = rule.Attributes[i].Name + " = " + w.machine.Brief(value)
	}
	finding := w.atInstance(rule.ID, id, "%s violates %s: %s already has %s",
		source.Clip(w.pop.Name(id), 80), rule.Name, source.Clip(w.pop.Name(first), 80), strings.Join(shown, ", "))
	if len(rule.Attributes) == 1 {
		finding.Attribute = rule.Attributes[0].Name
	}
	finding = finding.WithNote(w.pop.Place(w.pop.Instances[first].Pos), "first used here")
	w.add(finding.WithNote(rule.Place, rule.Name+" is declared here"))
}
