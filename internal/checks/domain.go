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

// domainRules takes WHERE rules and derived attributes together, since one projection of an instance may spare it both.
var domainRules = &Check{Plan: planDomainRules}

// plan is what has to be evaluated for each instance of one shape.
type plan struct {
	// derived holds, for each attribute, the checks of its declarations, the most specific first.
	derived [][]derivedCheck
	rules   []domainRule
	// projection, if set, is all that the rules and derivations marked memoised ask of an instance.
	projection *eval.Projection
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
	p.markMemoised(plan, id)
	return Step{Run: plan.run, Verdicts: len(plan.rules)}
}

// markMemoised finds the checks that an instance need not take if one with the same projection has passed them.
func (p *Pass) markMemoised(plan *plan, id population.ShapeID) {
	const fewInstances = 16
	if len(p.Pop.Members(id)) < fewInstances {
		return
	}
	projection := &eval.Projection{}
	covers := func(scope *schema.Scope, e *express.Expr) bool {
		covered := p.Program.ExtendProjection(projection, p.Pop.Shapes[id], scope, e)
		if covered {
			plan.projection = projection
		}
		return covered
	}
	for i, r := range plan.rules {
		plan.rules[i].memoised = covers(r.clause.Rule.Scope, r.clause.Rule.Expr)
	}
	for _, checks := range plan.derived {
		// The bounds and widths of other types may depend on the instance, and so may a corrected derivation.
		a := checks[0].field.Attribute
		checks[0].memoised = len(checks) == 1 && p.Pop.Model.SortsOf(a.Type) == schema.Numbers &&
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
	if plan.projection == nil {
		w.evaluate(id, plan, false)
		return
	}
	key, passed := w.Machine.Project(plan.projection, id), &w.passed[w.Pop.Instances[id].Shape]
	findings, inconclusive := len(w.findings), w.inconclusive
	w.evaluate(id, plan, key.Matches(*passed))
	if len(w.findings) == findings && w.inconclusive == inconclusive {
		*passed = key
	}
}

// evaluate runs the derivations and rules of a plan, or all but those marked memoised.
func (w *Worker) evaluate(id population.ID, plan *plan, skipMemoised bool) {
	for _, checks := range plan.derived {
		first := len(w.findings)
		for i := 0; i < len(checks) && (!skipMemoised || !checks[i].memoised); i++ {
			mark := len(w.findings)
			w.checkDerived(id, &checks[i])
			w.dropRepeats(first, mark)
		}
	}
	for i := range plan.rules {
		if !skipMemoised || !plan.rules[i].memoised {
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
