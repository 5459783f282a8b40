package checker

import (
	"sync"

	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/express/lint"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/population"
	"github.com/steplint/steplint/internal/source"
)

// domainRule is a WHERE rule of an entity or defined type, ready to run.
type domainRule struct {
	clause  *eval.Clause
	shape   *schema.Shape
	tracker *tracker
	erratum func() *schema.Correction
	wording func() wording
}

// maxRuleText keeps a message readable; the rule's description has all of its text.
const maxRuleText = 400

// wording is what a finding says of a rule, before and after the values that decided it.
type wording struct{ rule, doubt string }

// wordingOf puts off the work until a rule is violated.
func wordingOf(rule *schema.Rule) func() wording {
	return sync.OnceValue(func() wording {
		w := wording{rule: rule.Name + ": " + source.Clip(rule.Text(), maxRuleText)}
		if remark := lint.Remark(rule); remark != "" {
			w.doubt = "; the schema may be at fault: " + remark
		}
		return w
	})
}

func (p *pass) domainRules(rules []*schema.Rule, shape *schema.Shape) []domainRule {
	var ready []domainRule
	for _, rule := range rules {
		if !p.enabled(rule.ID) {
			continue
		}
		if clause := p.rules.Program.Clause(rule, shape); clause != nil {
			p.report.describe(rule.ID, rule.Description)
			ready = append(ready, domainRule{
				clause: clause, shape: shape, erratum: sync.OnceValue(rule.Erratum),
				tracker: p.tracker(rule.ID, func() []population.ID { return p.holders(rule) }), wording: wordingOf(rule),
			})
		}
	}
	return ready
}

func (w *worker) checkTypeRules(at site, c *population.Cell, rules []domainRule) {
	value, _, cause := w.machine.Load(c)
	for i := range rules {
		if rule := rules[i].clause.Rule; cause != nil {
			w.undecided(w.atValue(rule.ID, at, c.Pos, ""), rule.ID, cause)
		} else {
			w.checkDomainRule(&rules[i], at, c.Pos, value)
		}
	}
}

// checkDomainRule checks an instance, or the value of an attribute if the site has one.
func (w *worker) checkDomainRule(r *domainRule, at site, pos uint32, self eval.Value) {
	if !r.tracker.tries(at.instance) {
		return
	}
	rule, started := r.clause.Rule, w.start()
	v := decide(w.machine, r.clause, self)
	if v.violated || v.undecided != nil {
		v = w.review(v, r, self)
	}
	w.stop(rule.ID, started)
	if !v.violated && v.undecided == nil {
		w.block(v.machine.Taint())
		return
	}
	finding := w.pop.Finding(rule.ID, at.instance, pos, "").WithNote(rule.Place(), rule.Name+" is declared here")
	subject := source.Clip(w.pop.Name(at.instance), 80)
	if at.attribute != nil {
		finding.Attribute, subject = at.attribute.Name, at.attribute.Name+" of "+subject
	}
	if v.undecided != nil {
		r.tracker.failed(at.instance, v.undecided)
		w.undecided(finding, rule.ID, v.undecided)
		return
	}
	finding.Message = violation(subject, r.wording(), v.machine.Explain(v.clause, self))
	if v.defect != nil {
		finding = excuse(finding, v.defect)
	}
	w.add(finding)
}

func violation(subject string, w wording, values string) string {
	if values != "" {
		values = "; here " + values
	}
	return subject + " violates " + w.rule + values + w.doubt
}
