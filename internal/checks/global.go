package checks

import (
	"slices"

	"github.com/steplint/steplint/internal/diag"
	"github.com/steplint/steplint/internal/eval"
	"github.com/steplint/steplint/internal/express/schema"
	"github.com/steplint/steplint/internal/source"
)

var globalRules = &Check{Jobs: (*Pass).globalJobs}

// globalJobs keeps the parts of one rule apart, or all cores would build its indexes at once.
func (p *Pass) globalJobs() []Job {
	var rounds [eval.MaxParts][]Job
	for _, owner := range p.Pop.Model.Rules {
		for _, rule := range owner.Where {
			if !p.Enabled(rule.ID) || eval.Vacuous(p.Pop, rule) {
				continue
			}
			p.describe(rule.ID, rule.Description)
			g := &globalRule{owner: owner, clause: p.Program.Global(owner, rule), remark: remarkOn(rule)}
			for part := range g.clause.Parts(p.Pop) {
				rounds[part] = append(rounds[part], func(w *Worker) { w.checkGlobal(g, part) })
			}
		}
	}
	return slices.Concat(rounds[:]...)
}

// globalRule is a WHERE clause of a global rule, ready to run.
type globalRule struct {
	globalReview
	owner  *schema.Algorithm
	clause *eval.GlobalClause
	remark func() string
}

func (w *Worker) checkGlobal(g *globalRule, part int) {
	defer w.stop(g.clause.Rule.ID, w.start())
	for _, published := range w.Machine.CheckGlobal(g.clause, part) {
		if published.Blocked != 0 {
			w.block(published.Blocked)
			continue
		}
		outcomes, defect := g.review(w, g.owner, g.clause.Rule, published)
		for _, outcome := range outcomes {
			w.reportGlobal(g, outcome, defect)
		}
	}
}

func (w *Worker) reportGlobal(g *globalRule, outcome eval.Outcome, defect *schema.Correction) {
	rule, subject := g.clause.Rule, "the data"
	if outcome.Instance != diag.NoInstance {
		subject = source.Clip(w.Pop.Name(outcome.Instance), 80)
	}
	finding := w.AtInstance(rule.ID, outcome.Instance, "").WithNote(rule.Place(), rule.Name+" is declared here")
	switch {
	case outcome.Blocked != 0:
		w.block(outcome.Blocked)
	case outcome.Undecided != nil:
		finding.Skipped = outcome.Skipped
		w.undecided(finding, rule.ID, outcome.Undecided)
	case defect != nil:
		w.Report(excused(finding, subject, rule, defect))
	default:
		w.Report(w.violation(finding, subject, rule, g.remark(), outcome.Why))
	}
}
