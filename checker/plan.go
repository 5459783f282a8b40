package checker

import (
	"slices"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// plan is what has to be checked of each instance of one shape.
type plan struct {
	// combination is the finding that every such instance gets, but for its place.
	combination *diag.Finding
	slots       []slotCheck
	// inverses and derived hold, for each attribute, the checks of its declarations, the most specific first.
	inverses [][]*schema.Attribute
	derived  [][]derivedCheck
	rules    []domainRule
	// likeness, if set, is all that the rules and derivations marked alike ask of an instance.
	likeness *eval.Likeness
}

type slotCheck struct {
	slot      int
	attribute *schema.Attribute
	check     *valueCheck
	// further is set if the check before this one is of the same slot.
	further bool
}

func (p *pass) newPlan(shape *schema.Shape) *plan {
	plan := &plan{combination: combinationFault(shape)}
	for _, field := range shape.Fields {
		switch field.Kind {
		case express.Explicit:
			plan.slots = append(plan.slots, p.slotChecks(field)...)
		case express.Derived:
			if checks := p.derivedChecks(field); len(checks) > 0 {
				plan.derived = append(plan.derived, checks)
			}
		case express.Inverse:
			bounded := slices.DeleteFunc(field.Declarations(), func(a *schema.Attribute) bool { return !isBounded(a) })
			if len(bounded) > 0 && p.enabled(diag.InverseCardinality) {
				plan.inverses = append(plan.inverses, bounded)
			}
		}
	}
	for _, e := range shape.Entities {
		plan.rules = append(plan.rules, p.domainRules(e.Rules, shape)...)
	}
	return plan
}

// markAlike finds the checks that an instance need not take if one that looks the same has passed them.
func (p *pass) markAlike(plan *plan, id population.ShapeID) {
	const fewInstances = 16
	if len(p.pop.Members(id)) < fewInstances {
		return
	}
	likeness := &eval.Likeness{}
	covers := func(scope *schema.Scope, e *express.Expr) bool {
		covered := p.rules.Program.Covers(likeness, p.pop.Shapes[id], scope, e)
		if covered {
			plan.likeness = likeness
		}
		return covered
	}
	for i, r := range plan.rules {
		plan.rules[i].alike = covers(r.clause.Rule.Scope, r.clause.Rule.Expr)
	}
	for _, checks := range plan.derived {
		// The bounds and widths of other types may depend on the instance, and so may a corrected derivation.
		a := checks[0].field.Attribute
		checks[0].alike = len(checks) == 1 && p.pop.Model.SortsOf(a.Type) == schema.Numbers &&
			p.rules.Program.ErratumOf(a) == nil && covers(a.Owner.Scope, a.Syntax.Value)
	}
}

func (p *pass) slotChecks(field *schema.Field) []slotCheck {
	var checks []slotCheck
	for _, a := range field.Declarations() {
		check := p.valueCheck(a.Type)
		if check != nil && !slices.ContainsFunc(checks, func(s slotCheck) bool { return s.check == check }) {
			checks = append(checks, slotCheck{field.Slot, a, check, len(checks) > 0})
		}
	}
	return checks
}

// holders returns the instances that a domain rule may be tried on.
func (p *pass) holders(rule *schema.Rule) []population.ID {
	if entity := rule.Scope.Self.Entity; entity != nil {
		return p.pop.Extent(entity)
	}
	var ids []population.ID
	for id, shape := range p.pop.Shapes {
		if shape != nil && slices.ContainsFunc(shape.Fields, func(f *schema.Field) bool { return p.valueChecks[f.Type].leadsTo(rule, map[*valueCheck]bool{}) }) {
			ids = append(ids, p.pop.Members(population.ShapeID(id))...)
		}
	}
	return ids
}

func (p *pass) instanceJobs() []job {
	p.plans = make([]*plan, len(p.pop.Shapes))
	for id, shape := range p.pop.Shapes {
		if shape != nil {
			p.plans[id] = p.newPlan(shape)
			p.markAlike(p.plans[id], population.ShapeID(id))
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
	plan := w.plans[instance.Shape]
	if !instance.Readable() {
		if plan != nil && instance.State&population.Elsewhere == 0 {
			w.blockRules(w.pop.CausesOf(id), len(plan.rules))
		}
		return
	}
	if fault := plan.combination; fault != nil {
		finding := w.atInstance(fault.Rule, id, "%s %s", w.pop.Label(id), fault.Message)
		finding.Related = fault.Related
		w.add(finding)
	}
	first := len(w.findings)
	for i := range plan.slots {
		s, mark := &plan.slots[i], len(w.findings)
		if !s.further {
			first = mark
		}
		w.checkValue(site{id, s.attribute}, &w.pop.Cells[int(instance.First)+s.slot], s.check)
		w.dropRepeats(first, mark)
	}
	for _, declarations := range plan.inverses {
		for i, mark := 0, len(w.findings); i < len(declarations) && len(w.findings) == mark; i++ {
			w.checkInverse(id, declarations[i])
		}
	}
	if plan.likeness == nil {
		w.evaluate(id, plan, false)
		return
	}
	look, passed := w.machine.Look(plan.likeness, id), &w.passed[instance.Shape]
	findings, unclear := len(w.findings), w.unclear
	w.evaluate(id, plan, look.Resembles(*passed))
	if len(w.findings) == findings && w.unclear == unclear {
		*passed = look
	}
}

// evaluate runs the derivations and rules of a plan, or all but those marked alike.
func (w *worker) evaluate(id population.ID, plan *plan, butAlike bool) {
	for _, checks := range plan.derived {
		first := len(w.findings)
		for i := 0; i < len(checks) && (!butAlike || !checks[i].alike); i++ {
			mark := len(w.findings)
			w.checkDerived(id, &checks[i])
			w.dropRepeats(first, mark)
		}
	}
	for i := range plan.rules {
		if !butAlike || !plan.rules[i].alike {
			w.checkDomainRule(&plan.rules[i], site{instance: id}, w.pop.Instances[id].Pos, eval.InstanceValue(id))
		}
	}
}

// dropRepeats takes out the findings from mark on that say again what those from first on have
// said: a value that breaks two declarations of its attribute in one way is one mistake.
func (w *worker) dropRepeats(first, mark int) {
	if first == mark || mark == len(w.findings) {
		return
	}
	type fault struct {
		rule  string
		place source.Place
	}
	said := map[fault]bool{}
	for _, f := range w.findings[first:mark] {
		said[fault{f.Rule + f.Undecided, f.Place}] = true
	}
	fresh := slices.DeleteFunc(w.findings[mark:], func(f diag.Finding) bool { return said[fault{f.Rule + f.Undecided, f.Place}] })
	w.findings = w.findings[:mark+len(fresh)]
}
