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
}

func planDomainRules(p *Pass, id population.ShapeID) Step {
	const fewInstances = 16
	shape, isCommon := p.Pop.Shapes[id], len(p.Pop.Members(id)) >= fewInstances
	var (
		each   plan
		shared = &projected{}
		all    = []*projected{shared}
	)
	planFor := func(mayShare bool, scope *schema.Scope, e *express.Expr) *plan {
		if isCommon && mayShare && p.Program.ExtendProjection(&shared.projection, shape, scope, e) {
			return &shared.plan
		}
		return &each
	}
	for _, e := range shape.Entities {
		for _, r := range p.domainRules(e.Rules, shape) {
			into := planFor(true, r.clause.Rule.Scope, r.clause.Rule.Expr())
			into.rules = append(into.rules, r)
		}
	}
	for _, field := range shape.Fields {
		if field.Kind != express.Derived {
			continue
		}
		if checks, a := p.derivedChecks(field), field.Attribute; len(checks) > 0 {
			// A corrected derivation may ask more of an instance, and so may the bounds and widths of most types.
			mayShare := isCommon && len(checks) == 1 && checks[0].declared == a && p.Program.ErratumOf(a) == nil
			into := planFor(mayShare && p.Pop.Model.SortsOf(a.Type) == schema.Numbers, a.Owner.Scope, a.Syntax.Value)
			if element, depth := a.Type.Innermost(); mayShare && depth > 0 && p.valueCheck(element) == nil {
				if projection, ok := p.Program.ProjectionOfRearranged(shape, a); ok {
					all = append(all, &projected{projection: projection})
					into = &all[len(all)-1].plan
				}
			}
			into.derived = append(into.derived, checks)
		}
	}
	all = slices.DeleteFunc(all, (*projected).isEmpty)
	if each.isEmpty() && len(all) == 0 {
		return Step{}
	}
	return Step{Verdicts: len(each.rules) + len(shared.rules), Run: func(w *Worker, ids []population.ID) {
		each.run(w, ids)
		for _, part := range all {
			part.run(w, ids)
		}
	}}
}

func (plan *plan) isEmpty() bool { return len(plan.derived)+len(plan.rules) == 0 }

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

func (plan *plan) run(w *Worker, ids []population.ID) {
	for _, checks := range plan.derived {
		for _, id := range ids {
			first := len(w.findings)
			for i := range checks {
				mark := len(w.findings)
				w.checkDerived(id, &checks[i])
				w.dropRepeats(first, mark)
			}
		}
	}
	for i := range plan.rules {
		w.checkInstances(&plan.rules[i], ids)
	}
}

// passes runs the plan, and reports whether all of it plainly holds.
func (plan *plan) passes(w *Worker, ids []population.ID) bool {
	findings, inconclusive := len(w.findings), w.inconclusive
	plan.run(w, ids)
	return len(w.findings) == findings && w.inconclusive == inconclusive
}

// projected holds the checks that an instance need not take if one with the same projection has passed them.
type projected struct {
	plan
	projection eval.Projection
}

// recentKeys holds some of the projections that have passed.
type recentKeys [32]eval.ProjectionKey

func (r *recentKeys) slotOf(key eval.ProjectionKey) *eval.ProjectionKey {
	return &r[key.Hash()%uint64(len(r))]
}

// run first tries the instances whose key is new. If they all pass, so do the rest.
func (p *projected) run(w *Worker, ids []population.ID) {
	if w.passed[p] == nil {
		w.passed[p] = &recentKeys{}
	}
	passed := w.passed[p]
	w.leaders, w.followers = w.leaders[:0], w.followers[:0]
	tried := *passed
	for _, id := range ids {
		key := w.Machine.Project(&p.projection, id)
		if slot := tried.slotOf(key); key.Matches(*slot) {
			w.followers = append(w.followers, id)
		} else {
			w.leaders, *slot = append(w.leaders, id), key
		}
	}
	if p.passes(w, w.leaders) {
		*passed = tried
		return
	}
	for i, id := range w.followers {
		if key := w.Machine.Project(&p.projection, id); !key.Matches(*passed.slotOf(key)) && p.passes(w, w.followers[i:i+1]) {
			*passed.slotOf(key) = key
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
