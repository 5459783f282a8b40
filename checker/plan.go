package checker

import (
	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
)

// plan is what has to be checked of each instance of one shape.
type plan struct {
	// combination is the finding that every such instance gets, but for its place.
	combination *diag.Finding
	slots       []slotCheck
	inverses    []*schema.Attribute
	rules       []domainRule
}

type slotCheck struct {
	slot      int
	attribute *schema.Attribute
	check     *valueCheck
}

func (p *pass) newPlan(shape *schema.Shape) *plan {
	plan := &plan{combination: combinationFault(shape)}
	for _, field := range shape.Fields {
		for _, a := range append([]*schema.Attribute{field.Attribute}, field.Also...) {
			switch {
			case field.Kind == express.Explicit:
				if check := p.valueCheck(a.Type); check != nil {
					plan.slots = append(plan.slots, slotCheck{field.Slot, a, check})
				}
			case field.Kind == express.Inverse && isBounded(a) && p.enabled(diag.InverseCardinality):
				plan.inverses = append(plan.inverses, a)
			}
		}
	}
	for _, e := range shape.Entities {
		plan.rules = append(plan.rules, p.domainRules(e.Rules, shape)...)
	}
	return plan
}

func (p *pass) instanceJobs() []job {
	p.plans = make([]*plan, len(p.pop.Shapes))
	for id, shape := range p.pop.Shapes {
		if shape != nil {
			p.plans[id] = p.newPlan(shape)
		}
	}
	var jobs []job
	for from := 0; from < len(p.pop.Instances); from += rangeSize {
		jobs = append(jobs, func(w *worker) {
			for id := from; id < min(from+rangeSize, len(p.pop.Instances)); id++ {
				w.checkInstance(population.ID(id))
			}
		})
	}
	return jobs
}

func (w *worker) checkInstance(id population.ID) {
	instance := &w.pop.Instances[id]
	if !instance.Readable() {
		return
	}
	plan := w.plans[instance.Shape]
	if fault := plan.combination; fault != nil {
		finding := w.atInstance(fault.Rule, id, "%s %s", w.pop.Label(id), fault.Message)
		finding.Related = fault.Related
		w.add(finding)
	}
	for i := range plan.slots {
		s := &plan.slots[i]
		w.checkValue(site{id, s.attribute}, &w.pop.Cells[int(instance.First)+s.slot], s.check)
	}
	for _, a := range plan.inverses {
		w.checkInverse(id, a)
	}
	for i := range plan.rules {
		w.checkDomainRule(&plan.rules[i], site{instance: id}, instance.Pos, eval.InstanceValue(id))
	}
}
