package checks

import (
	"sync"
	"time"

	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// domainRule is a WHERE rule of an entity or defined type, ready to run.
type domainRule struct {
	clause  *eval.Clause
	shape   *schema.Shape
	budget  *budget
	erratum func() *schema.Correction
	remark  func() string
}

func (p *Pass) domainRules(rules []*schema.Rule, shape *schema.Shape) []domainRule {
	var ready []domainRule
	for _, rule := range rules {
		if !p.Enabled(rule.ID) {
			continue
		}
		if clause := p.Program.Clause(rule, shape); clause != nil {
			p.describe(rule.ID, rule.Description)
			ready = append(ready, domainRule{
				clause: clause, shape: shape, erratum: sync.OnceValue(rule.Erratum),
				budget: p.budget(rule.ID, func() []population.ID { return p.holders(rule) }), remark: remarkOn(rule),
			})
		}
	}
	return ready
}

func (w *Worker) checkTypeRules(at site, c *population.Cell, rules []domainRule) {
	value, _, cause := w.Machine.Load(c)
	for i := range rules {
		if rule := rules[i].clause.Rule; cause != nil {
			w.undecided(w.atValue(rule.ID, at, c.Pos, ""), rule.ID, cause)
		} else {
			w.checkDomainRule(&rules[i], at, c.Pos, value)
		}
	}
}

// checkInstances checks a column of instances, in ascending order.
func (w *Worker) checkInstances(r *domainRule, ids []population.ID) {
	for len(ids) > 0 && r.budget.allows(ids[0]) {
		v, started := verdict{machine: w.Machine, clause: r.clause}, w.start()
		var at int
		if at, v.violated, v.undecided = w.Machine.FirstInDoubt(r.clause, ids); at == len(ids) {
			w.stop(r.clause.Rule.ID, started)
			return
		}
		if id := ids[at]; r.budget.allows(id) {
			w.conclude(r, v, started, site{instance: id}, w.Pop.Instances[id].Pos, eval.InstanceValue(id))
		}
		ids = ids[at+1:]
	}
}

// checkDomainRule checks the value of an attribute.
func (w *Worker) checkDomainRule(r *domainRule, at site, pos uint32, self eval.Value) {
	if !r.budget.allows(at.instance) {
		return
	}
	started := w.start()
	w.conclude(r, decide(w.Machine, r.clause, self), started, at, pos, self)
}

// conclude reports what stands of the published verdict on an instance, or on a value if the site has an attribute.
func (w *Worker) conclude(r *domainRule, v verdict, started time.Time, at site, pos uint32, self eval.Value) {
	rule := r.clause.Rule
	if v.violated || v.undecided != nil {
		v = w.review(v, r, self)
		w.inconclusive++ // a corrected rule may ask more of an instance than its projection tells
	}
	w.stop(rule.ID, started)
	if !v.violated && v.undecided == nil {
		w.block(v.machine.Taint())
		return
	}
	finding := w.Pop.Finding(rule.ID, at.instance, pos, "").WithNote(rule.Place(), rule.Name+" is declared here")
	subject := source.Clip(w.Pop.Name(at.instance), 80)
	if at.attribute != nil {
		finding.Attribute, subject = at.attribute.Name, at.attribute.Name+" of "+subject
	}
	if v.undecided != nil {
		r.budget.spend(at.instance, v.undecided)
		w.undecided(finding, rule.ID, v.undecided)
		return
	}
	if v.defect != nil {
		w.Report(excused(finding, subject, rule, v.defect))
		return
	}
	w.Report(w.violation(finding, subject, rule, r.remark(), func() eval.Cause { return v.machine.Why(v.clause, self, at.instance) }))
}
