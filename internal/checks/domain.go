package checks

import (
	"slices"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/express"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// domainRules takes WHERE rules and derived attributes together, since one look at an instance may spare it both.
var domainRules = &Check{Plan: planDomainRules}

// plan is what has to be evaluated for each instance of one shape.
type plan struct {
	// derived holds, for each attribute, the checks of its declarations, the most specific first.
	derived [][]derivedCheck
	rules   []domainRule
	// likeness, if set, is all that the rules and derivations marked alike ask of an instance.
	likeness *eval.Likeness
}

func planDomainRules(p *Pass, id population.ShapeID) Step {
	shape, plan := p.Pop.Shapes[id], &plan{}
	for _, field := range shape.Fields {
		if field.Kind != express.Derived {
			continue
		}
		if checks := p.derivedChecks(field); len(checks) > 0 {
			plan.derived = append(plan.derived, checks)
		}
	}
	for _, e := range shape.Entities {
		plan.rules = append(plan.rules, p.domainRules(e.Rules, shape)...)
	}
	if len(plan.derived) == 0 && len(plan.rules) == 0 {
		return Step{}
	}
	p.markAlike(plan, id)
	return Step{Run: plan.run, Verdicts: len(plan.rules)}
}

// markAlike finds the checks that an instance need not take if one that looks the same has passed them.
func (p *Pass) markAlike(plan *plan, id population.ShapeID) {
	const fewInstances = 16
	if len(p.Pop.Members(id)) < fewInstances {
		return
	}
	likeness := &eval.Likeness{}
	covers := func(scope *schema.Scope, e *express.Expr) bool {
		covered := p.Program.Covers(likeness, p.Pop.Shapes[id], scope, e)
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
		checks[0].alike = len(checks) == 1 && p.Pop.Model.SortsOf(a.Type) == schema.Numbers &&
			p.Program.ErratumOf(a) == nil && covers(a.Owner.Scope, a.Syntax.Value)
	}
}

// holders returns the instances that a domain rule may be tried on.
func (p *Pass) holders(rule *schema.Rule) []population.ID {
	if entity := rule.Scope.Self.Entity; entity != nil {
		return p.Pop.Extent(entity)
	}
	var ids []population.ID
	for id, shape := range p.Pop.Shapes {
		if shape != nil && slices.ContainsFunc(shape.Fields, func(f *schema.Field) bool { return p.valueChecks[f.Type].leadsTo(rule, map[*valueCheck]bool{}) }) {
			ids = append(ids, p.Pop.Members(population.ShapeID(id))...)
		}
	}
	return ids
}

func (plan *plan) run(w *Worker, id population.ID) {
	if plan.likeness == nil {
		w.evaluate(id, plan, false)
		return
	}
	look, passed := w.Machine.Look(plan.likeness, id), &w.passed[w.Pop.Instances[id].Shape]
	findings, unclear := len(w.findings), w.unclear
	w.evaluate(id, plan, look.Resembles(*passed))
	if len(w.findings) == findings && w.unclear == unclear {
		*passed = look
	}
}

// evaluate runs the derivations and rules of a plan, or all but those marked alike.
func (w *Worker) evaluate(id population.ID, plan *plan, butAlike bool) {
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
			w.checkDomainRule(&plan.rules[i], site{instance: id}, w.Pop.Instances[id].Pos, eval.InstanceValue(id))
		}
	}
}

// dropRepeats takes out the findings from mark on that say again what those from first on have
// said: a value that breaks two declarations of its attribute in one way is one mistake.
func (w *Worker) dropRepeats(first, mark int) {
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
